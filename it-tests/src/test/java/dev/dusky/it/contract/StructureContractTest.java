package dev.dusky.it.contract;

import dev.dusky.Dusky;
import dev.dusky.contracts.StructureContract;
import dev.dusky.spi.CovarianceStructure;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract, for every installed covariance structure. */
@ParameterizedClass(name = "{0}")
@MethodSource("installed")
class StructureContractTest extends StructureContract {
    private final CovarianceStructure structure;

    StructureContractTest(CovarianceStructure structure) {
        this.structure = structure;
    }

    static Stream<Named<CovarianceStructure>> installed() {
        return Dusky.structures().stream().map(structure -> Named.of(structure.name(), structure));
    }

    @Override
    protected CovarianceStructure structure() {
        return structure;
    }
}
