package dev.dusky.internal.fits;

import dev.dusky.design.RandomTerm;

/** What a random term's effects add to each row's predictor. */
public final class EffectsOnRows {
    private EffectsOnRows() {}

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
