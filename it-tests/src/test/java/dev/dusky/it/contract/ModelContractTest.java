package dev.dusky.it.contract;

import dev.dusky.Dusky;
import dev.dusky.contracts.ModelContract;
import dev.dusky.spi.Model;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract, for every installed model. */
@ParameterizedClass(name = "{0} {1}")
@MethodSource("installed")
class ModelContractTest extends ModelContract {
    private final Model model;

    private final Map<String, String> options;

    ModelContractTest(Model model, Map<String, String> options) {
        this.model = model;
        this.options = options;
    }

    static Stream<Arguments> installed() {
        return Dusky.models().stream()
                .flatMap(model -> variants(model).map(options -> Arguments.of(Named.of(model.name(), model), options)));
    }

    private static Stream<Map<String, String>> variants(Model model) {
        return model.name().equals("ordinal")
                ? Stream.of("flexible", "symmetric", "equidistant").map(structure -> Map.of("thresholds", structure))
                : Stream.of(Map.of());
    }

    @Override
    protected Map<String, String> options() {
        return options;
    }

    @Override
    protected Model model() {
        return model;
    }
}
