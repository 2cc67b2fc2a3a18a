package dev.dusky.it.contract;

import dev.dusky.Dusky;
import dev.dusky.contracts.ModelContract;
import dev.dusky.spi.Model;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract, for every installed model. */
@ParameterizedClass(name = "{0}")
@MethodSource("installed")
class ModelContractTest extends ModelContract {
    private final Model model;

    ModelContractTest(Model model) {
        this.model = model;
    }

    static Stream<Named<Model>> installed() {
        return Dusky.models().stream().map(model -> Named.of(model.name(), model));
    }

    @Override
    protected Model model() {
        return model;
    }
}
