package dev.dusky.laplace;

import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.laplace.Refinement;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.quadrature.Rule;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gauss-Hermite quadrature in z, where u is the mode plus T z and T T' is the inverse of H. With the coarsest groups
 * first T is lower triangular, and a row depends only on the z of its own path through the tree, so the product rule
 * splits into small sums.
 */
final class AdaptiveQuadrature implements Refinement {
    private final Workspace workspace;
    private final Nesting nesting;
    private final Rule rule;
    private final int depth;
    private final int lastTier;

    AdaptiveQuadrature(Workspace workspace, Nesting nesting, int points) {
        this.workspace = workspace;
        this.nesting = nesting;
        rule = Rule.gaussHermite(points);
        depth = nesting.entries.length;
        lastTier = nesting.starts.length - 2;
    }

    @Override
    public @Nullable Integral integrate(ModeFinder.Mode mode, TermMatrices factors) {
        Placement placement = new Placement(mode.effects(), factors);
        if (!placement.place()) {
            return null;
        }
        int roots = nesting.children.get(0).count();
        double[] logs = new double[roots];
        double[][] ownGradients = new double[roots][mode.effects().parameters().length];
        Thread owner = Thread.currentThread();
        workspace.workers.run(roots, root -> {
            Workers.checkInterrupt(owner);
            logs[root] = new Walk(placement, ownGradients[root]).visit(0, root, 1);
        });
        double gain = Arrays.stream(logs).sum()
                - mode.value()
                - workspace.penalty.value(mode.effects().coefficients());
        if (!Double.isFinite(gain)) {
            return null;
        }
        double[] own = new double[mode.effects().parameters().length];
        Arrays.stream(ownGradients).forEach(gradient -> Vectors.add(own, 1, gradient));
        return placement.summarise(gain, own);
    }

    /** Where the nodes lie at one point, and the posterior moments that the walks gather there. */
    private final class Placement {
        private final double[] mode;
        private final TermMatrices factors;
        private final Density density = workspace.independentRows().density();
        /** T along the path of each level of the last tier. */
        private final double[][][] roots = new double[nesting.examples.get(lastTier).length][][];

        private final int[] leafOfRows = new int[workspace.design.rowCount()];
        /** The derivatives of each row's predictor in z. */
        private final double[][] loadings = new double[leafOfRows.length][];

        private final double[] scores = new double[leafOfRows.length];
        private final double[][] scoreProducts = new double[leafOfRows.length][depth];
        /** For each effect, the expectations of its z times those before it on its path, then of its z alone. */
        private final double[][] products = new double[workspace.random.columnCount()][depth + 1];

        Placement(Effects effects, TermMatrices factors) {
            mode = effects.spherical();
            this.factors = factors;
        }

        int effect(int row, int at) {
            return workspace.random.column(row, nesting.entries[at]);
        }

        int entry(int row, int first, int second) {
            return workspace.pattern.entry(
                    row,
                    nesting.termOfEntries[first],
                    nesting.columnOfEntries[first],
                    nesting.termOfEntries[second],
                    nesting.columnOfEntries[second]);
        }

        boolean place() {
            double[] inverse = workspace.system.sphericalInverse();
            for (int leaf = 0; leaf < roots.length; leaf++) {
                double[][] covariance = new double[depth][depth];
                for (int at = 0; at < depth * depth; at++) {
                    covariance[at / depth][at % depth] =
                            inverse[entry(nesting.examples.get(lastTier)[leaf], at / depth, at % depth)];
                }
                double[][] root = Matrices.lowerFactor(covariance);
                if (root == null) {
                    return false;
                }
                roots[leaf] = root;
                for (int row : nesting.children.get(lastTier).bucket(leaf)) {
                    leafOfRows[row] = leaf;
                    loadings[row] = new double[depth];
                    for (int at = 0; at < depth; at++) {
                        Vectors.add(
                                loadings[row],
                                workspace
                                        .random
                                        .terms()
                                        .get(nesting.termOfEntries[at])
                                        .loading(
                                                row,
                                                factors.get(nesting.termOfEntries[at]),
                                                nesting.columnOfEntries[at]),
                                root[at]);
                    }
                }
            }
            return true;
        }

        /** Differentiates the rule in T, and through the Cholesky factorisation, in H. */
        Integral summarise(double gain, double[] own) {
            double[][] slopes = new double[mode.length][depth];
            TermMatrices gradients = workspace.random.zeros();
            for (int row = 0; row < scores.length; row++) {
                for (int at = 0; at < depth; at++) {
                    Vectors.add(slopes[effect(row, at)], loadings[row][at], scoreProducts[row]);
                    double expected = scores[row] * mode[effect(row, at)]
                            + Vectors.dot(roots[leafOfRows[row]][at], scoreProducts[row]);
                    TermBlock term = workspace.random.terms().get(nesting.termOfEntries[at]);
                    for (int c = 0; c < term.width; c++) {
                        gradients.get(nesting.termOfEntries[at])[c][nesting.columnOfEntries[at]] +=
                                term.columns[c][row] * expected;
                    }
                }
            }
            double[] means = mode.clone();
            double[] covariance = new double[workspace.pattern.size()];
            for (int tier = 0; tier <= lastTier; tier++) {
                for (int row : nesting.examples.get(tier)) {
                    addPrior(row, tier, slopes, means, covariance);
                }
            }
            double[] sensitivity = new double[covariance.length];
            for (int row : nesting.examples.get(lastTier)) {
                double[][] symmetric = new double[depth][depth];
                for (int at = 0; at < depth * depth; at++) {
                    symmetric[at / depth][at % depth] =
                            slopes[effect(row, Math.max(at / depth, at % depth))][Math.min(at / depth, at % depth)]
                                    + (at / depth == at % depth ? 1 : 0);
                }
                double[][] block = Matrices.congruence(roots[leafOfRows[row]], symmetric);
                for (int at = 0; at < depth * depth; at++) {
                    sensitivity[entry(row, at / depth, at % depth)] = block[at / depth][at % depth];
                }
            }
            return new Integral(gain, scores, means, gradients, own, sensitivity, covariance);
        }

        /** Adds one level's part from the prior, and sets its posterior moments. */
        private void addPrior(int row, int tier, double[][] slopes, double[] means, double[] covariance) {
            double[][] root = roots[leafOfRows[row]];
            double[] first = IntStream.range(0, depth)
                    .mapToDouble(at -> products[effect(row, at)][depth])
                    .toArray();
            double[][] second = new double[depth][depth];
            for (int at = 0; at < depth * depth; at++) {
                second[at / depth][at % depth] =
                        products[effect(row, Math.max(at / depth, at % depth))][Math.min(at / depth, at % depth)];
            }
            for (int at = nesting.starts[tier]; at < nesting.starts[tier + 1]; at++) {
                double[] rotated = Matrices.multiply(second, root[at]);
                double shift = Vectors.dot(root[at], first);
                means[effect(row, at)] += shift;
                for (int before = 0; before <= at; before++) {
                    Vectors.add(
                            slopes[effect(row, before)],
                            -root[at][before],
                            Vectors.sum(rotated, mode[effect(row, at)], first));
                }
                for (int other = nesting.starts[tier]; other < nesting.starts[tier + 1]; other++) {
                    covariance[entry(row, at, other)] =
                            Vectors.dot(rotated, root[other]) - shift * Vectors.dot(root[other], first);
                }
            }
        }
    }

    /** Integrates one level of the coarsest tier. */
    private final class Walk implements ParameterDerivatives {
        private final Placement placement;
        private final double[] ownGradient;
        private final double[] path = new double[depth];
        private final Derivatives derivatives = new Derivatives();
        private double rowWeight;

        Walk(Placement placement, double[] ownGradient) {
            this.placement = placement;
            this.ownGradient = ownGradient;
        }

        /**
         * The log-integral over a level and all within it, given the z above; a positive weight gathers moments too.
         */
        double visit(int tier, int level, double weight) {
            int row = nesting.examples.get(tier)[level];
            double[] logs =
                    new double[(int) Math.pow(rule.nodes().length, nesting.starts[tier + 1] - nesting.starts[tier])];
            double largest = Double.NEGATIVE_INFINITY;
            for (int node = 0; node < logs.length; node++) {
                logs[node] = moveTo(tier, row, node) + within(tier, level, 0);
                largest = Math.max(largest, logs[node]);
            }
            double sum = 0;
            for (double log : logs) {
                sum += Math.exp(log - largest);
            }
            double total = largest == Double.NEGATIVE_INFINITY ? largest : largest + Math.log(sum);
            for (int node = 0; weight > 0 && node < logs.length; node++) {
                double share = weight * Math.exp(logs[node] - total);
                if (share > 1e-15) {
                    moveTo(tier, row, node);
                    for (int at = nesting.starts[tier]; at < nesting.starts[tier + 1]; at++) {
                        double[] products = placement.products[placement.effect(row, at)];
                        Vectors.add(products, share * path[at], path, at + 1);
                        products[depth] += share * path[at];
                    }
                    within(tier, level, share);
                }
            }
            return total;
        }

        /** Sets a tier's z, and returns the logarithm of the node's weight times the prior over the rule's density. */
        private double moveTo(int tier, int row, int node) {
            double log = 0;
            int digits = node;
            for (int at = nesting.starts[tier]; at < nesting.starts[tier + 1]; at++) {
                path[at] = rule.nodes()[digits % rule.nodes().length];
                double effect = placement.mode[placement.effect(row, at)]
                        + Vectors.dot(placement.roots[placement.leafOfRows[row]][at], path, at + 1);
                log += Math.log(rule.weights()[digits % rule.nodes().length])
                        + (path[at] * path[at] - effect * effect) / 2;
                digits /= rule.nodes().length;
            }
            return log;
        }

        private double within(int tier, int level, double weight) {
            Buckets children = nesting.children.get(tier);
            double sum = 0;
            for (int at = children.starts()[level]; at < children.starts()[level + 1]; at++) {
                int child = children.members()[at];
                if (tier < lastTier) {
                    sum += visit(tier + 1, child, weight);
                    continue;
                }
                double predictor = workspace.predictor(child) + Vectors.dot(placement.loadings[child], path);
                sum += placement.density.evaluate(child, predictor, derivatives);
                if (weight > 0) {
                    placement.scores[child] += weight * derivatives.score();
                    Vectors.add(placement.scoreProducts[child], weight * derivatives.score(), path);
                    rowWeight = weight;
                    placement.density.differentiate(child, predictor, this);
                }
            }
            return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
        }

        @Override
        public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
            ownGradient[parameter] += rowWeight * ofLogDensity;
        }

        @Override
        public void second(int parameter, int other, double ofLogDensity) {}
    }
}
