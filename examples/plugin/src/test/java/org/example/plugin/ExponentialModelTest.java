package org.example.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.contracts.ModelContract;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.spi.Model;
import org.junit.jupiter.api.Test;

class ExponentialModelTest extends ModelContract {
    @Override
    protected Model model() {
        return new ExponentialModel();
    }

    @Test
    void aSingleMeanHasItsClosedForm() {
        Fit fit = Dusky.formula("wait ~ 1").family("exponential").fit(Table.of(Column.numeric("wait", 1, 2, 4, 5)));
        assertThat(fit.fixedEffects().get(0).estimate()).isCloseTo(Math.log(3), within(1e-5));
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(-4 * (Math.log(3) + 1), within(1e-8));
    }

    @Test
    void refusesAWaitOfZero() {
        assertThatThrownBy(() -> Dusky.formula("y ~ x").family("exponential").fit(Counts.TABLE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("must be positive");
    }
}
