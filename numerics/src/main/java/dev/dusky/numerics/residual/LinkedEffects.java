package dev.dusky.numerics.residual;

import dev.dusky.numerics.effects.BlockPattern;
import dev.dusky.numerics.effects.GroupLayout;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.effects.RowLinks;
import dev.dusky.numerics.mode.Workspace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Products of Z with matrices over the rows that have entries at some links. */
public final class LinkedEffects {
    private final RandomDesign random;
    private final BlockPattern pattern;
    private final RowLinks links;

    /** By link and pair of the two rows' effects: where the pattern has that entry, and its mirror image; or -1. */
    private final int[] entries;

    private final int[] mirrored;

    public LinkedEffects(Workspace workspace, List<GroupLayout> layouts) {
        random = workspace.random;
        pattern = workspace.pattern;
        links = GroupLayout.links(layouts);
        int width = random.entriesPerRow();
        long size = random.columnCount();
        Map<Long, Integer> places = new HashMap<>();
        for (int entry = 0; links.later().length > 0 && entry < pattern.size(); entry++) {
            places.put(pattern.rows[entry] * size + pattern.columns[entry], entry);
        }
        entries = new int[Math.multiplyExact(links.later().length, width * width)];
        mirrored = new int[entries.length];
        for (int at = 0; at < entries.length; at++) {
            int one = random.column(links.later()[at / (width * width)], at / width % width);
            int other = random.column(links.earlier()[at / (width * width)], at % width);
            entries[at] = places.getOrDefault(one * size + other, -1);
            mirrored[at] = places.getOrDefault(other * size + one, -1);
        }
    }

    /** Z'BZ on the block pattern. */
    public double[] crossProducts(ResidualMatrix.Linked weights) {
        double[] matrix = pattern.crossProducts(weights.diagonal());
        int width = random.entriesPerRow();
        for (int link = 0, at = 0; link < weights.links().length; link++) {
            for (int a = 0; a < width; a++) {
                double weight = weights.links()[link] * random.value(links.later()[link], a);
                for (int b = 0; b < width; b++, at++) {
                    double product = weight * random.value(links.earlier()[link], b);
                    if (entries[at] >= 0) {
                        matrix[entries[at]] += product;
                    }
                    if (mirrored[at] >= 0) {
                        matrix[mirrored[at]] += product;
                    }
                }
            }
        }
        return matrix;
    }

    /** Z M Z', for M on the block pattern. */
    public ResidualMatrix.Linked forms(double[] matrix, int rowCount) {
        double[] diagonal = new double[rowCount];
        pattern.quadraticForms(matrix, diagonal);
        double[] forms = new double[links.later().length];
        int width = random.entriesPerRow();
        for (int link = 0, at = 0; link < forms.length; link++) {
            for (int a = 0; a < width; a++) {
                double value = random.value(links.later()[link], a);
                for (int b = 0; b < width; b++, at++) {
                    forms[link] += value
                            * random.value(links.earlier()[link], b)
                            * matrix[Math.max(entries[at], mirrored[at])];
                }
            }
        }
        return new ResidualMatrix.Linked(diagonal, forms);
    }
}
