package dev.dusky.mcml;

/**
 * One value of all that is integrated over, in the terms of a {@link Frame}.
 *
 * @param standard z
 * @param components for each group with t or mixture effects and each of its levels, the normal that it is drawn from
 */
record Draw(double[] standard, int[][] components) {
    /** The same in half the memory. */
    record Stored(float[] standard, int[][] components) {
        Draw open() {
            double[] values = new double[standard.length];
            for (int j = 0; j < values.length; j++) {
                values[j] = standard[j];
            }
            return new Draw(values, components);
        }
    }

    Stored stored() {
        float[] values = new float[standard.length];
        for (int j = 0; j < values.length; j++) {
            values[j] = (float) standard[j];
        }
        return new Stored(values, components);
    }

    Draw with(double[] other) {
        return new Draw(other, components);
    }

    Draw with(int group, int[] ofLevels) {
        int[][] all = components.clone();
        all[group] = ofLevels;
        return new Draw(standard, all);
    }
}
