package dev.dusky.formula;

import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.Vectors;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import java.util.List;

/** The one implementation of {@link Design}. */
public record EvaluatedDesign(
        String formula,
        Model model,
        String link,
        Response response,
        Likelihood likelihood,
        int droppedRows,
        FixedPart fixed,
        double[] offset,
        List<RandomTerm> randomTerms,
        List<Warning> warnings)
        implements Design {
    @Override
    public int rowCount() {
        return offset.length;
    }

    @Override
    public List<String> fixedNames() {
        return fixed.names;
    }

    @Override
    public double[][] fixedColumns() {
        return Vectors.copy(fixed.columns);
    }

    @Override
    public double[][] fixedColumns(Table data) {
        return fixed.encode(data);
    }

    @Override
    public double[] offset() {
        return offset.clone();
    }
}
