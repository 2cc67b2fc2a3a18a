package dev.dusky.qmc;

/** Points in the unit cube, in replicates whose spread measures the error of an integral. */
interface PointSet {
    /** Gives successive points. */
    interface Cursor {
        void next(double[] point);
    }

    /**
     * The points of one replicate.
     *
     * @param stream differs between integrals whose errors should be independent
     * @param count how many points each replicate will use
     */
    Cursor open(int dimension, long stream, int replicate, int count);
}
