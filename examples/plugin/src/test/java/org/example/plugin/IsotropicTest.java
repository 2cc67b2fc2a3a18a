package org.example.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.contracts.StructureContract;
import dev.dusky.fit.Fit;
import dev.dusky.spi.CovarianceStructure;
import org.junit.jupiter.api.Test;

class IsotropicTest extends StructureContract {
    @Override
    protected CovarianceStructure structure() {
        return new Isotropic();
    }

    @Test
    void overAFactorItIsAnInterceptForEachCell() {
        Fit isotropic = Dusky.formula("y ~ 1 + iso(0 + factor(x) | g)")
                .family("poisson")
                .fit(Counts.TABLE);
        Fit cells = Dusky.formula("y ~ 1 + (1 | g:x)").family("poisson").fit(Counts.TABLE);
        assertThat(isotropic.logLikelihood().orElseThrow())
                .isCloseTo(cells.logLikelihood().orElseThrow(), within(1e-6));
        assertThat(isotropic.randomEffects().get(0).covariance()[2][2])
                .isPositive()
                .isCloseTo(cells.randomEffects().get(0).covariance()[0][0], within(1e-4));
    }
}
