package org.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.spi.Estimator;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsumerTest {
    @Test
    void hasOnlyTheMethodsThatItAskedFor() {
        assertEquals(
                List.of("blup", "pql-ml", "pql-reml"),
                Dusky.estimators().stream().map(Estimator::name).toList());
    }

    /** In a balanced layout REML is the analysis of variance: the mean squares are 32 between and 2 within. */
    @Test
    void fitsAOneWayLayout() {
        Table data = Table.of(Column.numeric("y", 1, 3, 5, 7, 9, 11), Column.numeric("g", 1, 1, 2, 2, 3, 3));
        Fit fit = Dusky.formula("y ~ 1 + (1|g)").method("pql-reml").fit(data);
        assertEquals(6, fit.fixedEffects().get(0).estimate(), 1e-6);
        assertEquals((32 - 2) / 2.0, fit.randomEffects().get(0).covariance()[0][0], 1e-2);
    }
}
