package dev.dusky.formula;

import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Relationship;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.TermCovariance;
import java.util.List;
import java.util.Optional;

/** The one implementation of {@link RandomTerm}. */
record EvaluatedTerm(
        String group,
        List<String> levels,
        int[] levelOfRows,
        List<String> columnNames,
        double[][] columns,
        String structure,
        TermCovariance covariance,
        Optional<Relationship> relationship,
        Predictor predictor)
        implements RandomTerm {
    @Override
    public int[] levelOfRows() {
        return levelOfRows.clone();
    }

    @Override
    public double[][] columns() {
        return Vectors.copy(columns);
    }
}
