package dev.dusky.internal.fits;

import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Fit;
import dev.dusky.formula.FixedColumns;
import dev.dusky.internal.arrays.MatrixColumn;
import java.util.List;

/** What effects add to each row's predictor. */
public final class EffectsOnRows {
    private EffectsOnRows() {}

    /** The mean's predictor in each row with no random effects, but with the offset. */
    public static double[] fixedPart(Fit fit, Design design) {
        double[] predictor = design.offset();
        List<MatrixColumn> columns = FixedColumns.of(design);
        int thresholds = fit.fixedEffects().size() - columns.size();
        for (int j = 0; j < columns.size(); j++) {
            columns.get(j)
                    .addTo(predictor, fit.fixedEffects().get(thresholds + j).estimate());
        }
        return predictor;
    }

    /** Adds a term's part, for effects given by level and then coefficient. */
    public static void add(double[] predictor, RandomTerm term, double[][] effects) {
        int[] levels = term.levelOfRows();
        double[][] columns = term.columns();
        for (int c = 0; c < columns.length; c++) {
            for (int row = 0; row < predictor.length; row++) {
                predictor[row] += columns[c][row] * effects[levels[row]][c];
            }
        }
    }
}
