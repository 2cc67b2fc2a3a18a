package dev.dusky.qmc;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Turns the weighted sums of an integral into derivatives in the parameters and moments of the effects. */
final class Scorer {
    private final Workspace workspace;
    private final ParameterLayout layout;
    private final Point point;
    private final List<double[][]> factorDerivatives;
    /** The derivatives of the components in each of the distribution's numbers. */
    private final List<Mixture.Components> slopes;

    Scorer(SimulatedLikelihood.Integration setup, Point point, List<Mixture.Components> slopes) {
        this.slopes = slopes;
        workspace = setup.workspace();
        layout = setup.layout();
        this.point = point;
        factorDerivatives = IntStream.range(0, layout.thetaIndices.length)
                .mapToObj(j -> layout.covariances.derivative(layout.theta(point.values), j))
                .toList();
    }

    /** The weighted sum of the derivatives of the log-integrand, with the points moving as the proposal says. */
    double[] score(Sums sums, int component, Proposal proposal) {
        Block block = sums.integrand.block;
        double[] fixed = new double[workspace.fixed.columnCount()];
        TermMatrices inFactors = workspace.random.zeros();
        for (int i = 0, at = 0; i < block.rows.length; i++) {
            for (int j = 0; j < fixed.length; j++) {
                fixed[j] += workspace.fixed.columns()[j][block.rows[i]] * sums.scores[i];
            }
            for (int t = 0; t < inFactors.termCount(); t++) {
                TermBlock term = workspace.random.terms().get(t);
                for (int c = 0; c < term.width; c++, at++) {
                    for (int r = 0; r < term.width; r++) {
                        inFactors.get(t)[r][c] += term.columns[r][block.rows[i]] * sums.scoreProducts[at];
                    }
                }
            }
        }
        double[] theta = new double[factorDerivatives.size()];
        Arrays.setAll(
                theta,
                j -> point.components.scales()[component][layout.covariances.termOf(j)]
                        * Matrices.dot(inFactors.get(layout.covariances.termOf(j)), factorDerivatives.get(j)));
        double[] gradient = Arrays.copyOf(layout.packGradient(fixed, sums.own, theta), point.values.length);
        for (int n = 0; n < slopes.size(); n++) {
            Mixture.Components slope = slopes.get(n);
            gradient[layout.parameters().size() + n] = sums.weight * slope.logWeights()[component]
                    + Vectors.dot(
                            Matrices.multiply(sums.integrand.shiftLoadings, sums.scores), slope.shifts()[component])
                    + IntStream.range(0, inFactors.termCount())
                            .mapToDouble(t ->
                                    Matrices.dot(inFactors.get(t), point.factors.get(t)) * slope.scales()[component][t])
                            .sum();
        }
        double[] inEffects = sums.integrand.gradient(sums.effects, sums.scores);
        for (int a = 0; a < proposal.drift().length; a++) {
            gradient[a] += Vectors.dot(proposal.drift()[a], inEffects);
            for (int j = 0; j < inEffects.length; j++) {
                double[] rates = proposal.rootDrift()[a][j];
                gradient[a] += Vectors.dot(sums.rootProducts[j], rates, j)
                        + rates[j] * (sums.weight + proposal.root()[j][j] * sums.rootProducts[j][j]);
            }
        }
        return gradient;
    }

    /** Adds the weighted sums of the whitened effects, and of their products within each level. */
    void addMoments(Sums sums, int component, double[] means, double[][] products) {
        Block block = sums.integrand.block;
        int t = 0;
        for (int first = 0;
                first < means.length;
                first += workspace.random.terms().get(t).width) {
            while (t + 1 < point.factors.termCount()
                    && block.effects[first] >= workspace.random.terms().get(t + 1).offset) {
                t++;
            }
            TermBlock term = workspace.random.terms().get(t);
            double[][] second = new double[term.width][term.width];
            for (int at = 0; at < term.width * term.width; at++) {
                second[at / term.width][at % term.width] = sums.effectProducts[
                        first + Math.max(at / term.width, at % term.width)][Math.min(at / term.width, at % term.width)];
            }
            double scale = point.components.scales()[component][t];
            double[] normal = Matrices.multiply(
                    point.factors.get(t), Arrays.copyOfRange(sums.effects, first, first + term.width));
            double[] shift = new double[term.width];
            for (int d = 0; d < point.draws.size(); d++) {
                Vectors.add(
                        shift,
                        point.components.shifts()[component][d],
                        point.draws.get(d).directions().get(t));
            }
            second = Matrices.congruence(point.factors.get(t), second);
            for (int i = 0; i < term.width; i++) {
                means[first + i] += scale * normal[i] + sums.weight * shift[i];
                products[first + i] = Objects.requireNonNullElse(products[first + i], new double[term.width]);
                Vectors.add(products[first + i], scale * scale, second[i]);
                Vectors.add(products[first + i], scale * normal[i] + sums.weight * shift[i], shift);
                Vectors.add(products[first + i], scale * shift[i], normal);
            }
        }
    }
}
