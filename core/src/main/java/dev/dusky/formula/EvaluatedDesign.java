package dev.dusky.formula;

import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Recipe;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.Vectors;
import dev.dusky.spi.Likelihood;
import java.util.List;

/** The one implementation of {@link Design}. */
record EvaluatedDesign(
        Recipe recipe,
        Table source,
        int[] usedRows,
        Response response,
        Likelihood likelihood,
        double[][] fixedColumns,
        double[] offset,
        List<RandomTerm> randomTerms,
        EffectsDistribution effectsDistribution,
        List<Warning> warnings)
        implements Design {
    @Override
    public Table data() {
        return droppedRows() == 0 ? source : source.select(usedRows);
    }

    @Override
    public int rowCount() {
        return usedRows.length;
    }

    @Override
    public int droppedRows() {
        return source.rowCount() - usedRows.length;
    }

    @Override
    public double[][] fixedColumns() {
        return Vectors.copy(fixedColumns);
    }

    @Override
    public double[] offset() {
        return offset.clone();
    }
}
