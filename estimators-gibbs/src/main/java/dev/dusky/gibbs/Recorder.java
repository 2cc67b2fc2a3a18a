package dev.dusky.gibbs;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.results.Summaries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs one chain and keeps what is reported of it: every draw of the parameters, and the moments of the effects. */
final class Recorder {
    final List<double[]> draws = new ArrayList<>();
    /** Of the effects in the user's units. */
    final double[] effectSums;

    final double[] effectSquares;
    private final Workspace workspace;
    final Summaries summaries;
    private final Chain chain;
    private int warmed;

    Recorder(Workspace workspace, Chain chain) {
        this.workspace = workspace;
        this.chain = chain;
        summaries = new Summaries(workspace, new ParameterLayout(workspace).covariances);
        effectSums = new double[workspace.random.columnCount()];
        effectSquares = new double[effectSums.length];
    }

    /** Takes some sweeps, of which those within the warm-up are not kept. */
    void run(int sweeps, int warmUp, Thread owner) {
        for (int sweep = 0; sweep < sweeps; sweep++) {
            Workers.checkInterrupt(owner);
            if (warmed < warmUp) {
                chain.sweep(++warmed);
                continue;
            }
            chain.sweep(0);
            draws.add(summaries.at(chain.draw().effects(), chain.draw().theta()).toArray());
            double[] effects = workspace.random.toUser(workspace.random.factorTimes(
                    chain.draw().factors(), chain.draw().effects().spherical()));
            Vectors.add(effectSums, 1, effects);
            Arrays.setAll(effectSquares, j -> effectSquares[j] + effects[j] * effects[j]);
        }
    }
}
