package dev.dusky.mcml;

import java.util.List;

/**
 * Consecutive draws of a chain.
 *
 * @param meanGradient that of the excess in z; the log-density's, which is this less z, has mean zero
 * @param accepted the share of the Hamiltonian proposals that were
 */
record Sample(List<Draw.Stored> draws, double[] meanGradient, double accepted) {
    int count() {
        return draws.size();
    }

    /** One of so many evenly spaced draws. */
    Draw spaced(int index, int among) {
        return draws.get(place(index, among)).open();
    }

    int place(int index, int among) {
        return (int) ((long) index * draws.size() / among);
    }
}
