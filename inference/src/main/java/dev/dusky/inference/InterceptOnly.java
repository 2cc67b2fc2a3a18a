package dev.dusky.inference;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Recipe;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.spi.Likelihood;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A design with an intercept in place of its fixed effects. It is for an estimator alone: its recipe is the whole's.
 */
record InterceptOnly(Design whole) implements Design {
    @Override
    public List<String> fixedNames() {
        return List.of("(Intercept)");
    }

    @Override
    public double[][] fixedColumns() {
        return new double[][] {DoubleStream.generate(() -> 1).limit(rowCount()).toArray()};
    }

    @Override
    public Design withResponses(List<Column> columns) {
        return new InterceptOnly(whole.withResponses(columns));
    }

    @Override
    public Recipe recipe() {
        return whole.recipe();
    }

    @Override
    public Table data() {
        return whole.data();
    }

    @Override
    public Response response() {
        return whole.response();
    }

    @Override
    public Likelihood likelihood() {
        return whole.likelihood();
    }

    @Override
    public int rowCount() {
        return whole.rowCount();
    }

    @Override
    public int droppedRows() {
        return whole.droppedRows();
    }

    @Override
    public double[] offset() {
        return whole.offset();
    }

    @Override
    public List<RandomTerm> randomTerms() {
        return whole.randomTerms();
    }

    @Override
    public EffectsDistribution effectsDistribution() {
        return whole.effectsDistribution();
    }

    @Override
    public List<Warning> warnings() {
        return whole.warnings();
    }
}
