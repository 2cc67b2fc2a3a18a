package dev.dusky.numerics.effects;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The parameters theta of all the terms' covariances, and the factors they give for the whitened columns. */
public final class CovarianceParameters {
    private final RandomDesign random;
    private final List<TermBlock> terms;
    private final double unit;
    private final List<Parameter> parameters = new ArrayList<>();
    private final int[] starts;
    private final int[] termOfParameter;

    /** The unit multiplies every factor: it is the size of a large effect. */
    public CovarianceParameters(RandomDesign random, double unit) {
        this.random = random;
        this.terms = random.terms();
        this.unit = unit;
        starts = new int[terms.size() + 1];
        for (int t = 0; t < terms.size(); t++) {
            parameters.addAll(structure(t).parameters());
            starts[t + 1] = parameters.size();
        }
        termOfParameter = IntStream.range(0, terms.size())
                .flatMap(t -> IntStream.range(starts[t], starts[t + 1]).map(j -> t))
                .toArray();
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    public double[] start() {
        return parameters.stream().mapToDouble(Parameter::start).toArray();
    }

    public int termOf(int parameter) {
        return termOfParameter[parameter];
    }

    /** The place in theta of a term's first parameter. */
    public int first(int term) {
        return starts[term];
    }

    /** The size of a large effect on the mean's predictor. */
    public double unit() {
        return unit;
    }

    /** The same on a term's own predictor. A logit or a logarithm has no units. */
    public double unit(int term) {
        return terms.get(term).layer == 0 ? unit : 1;
    }

    /** The standard deviation that a term adds to a typical row, in the units of the mean's predictor. */
    public double size(double[] theta, int term) {
        double[][] factor = whiten(term, structure(term).factor(part(theta, term)));
        return Math.sqrt(Matrices.dot(factor, factor)) * (unit / unit(term));
    }

    public double[] sizes(double[] theta) {
        return IntStream.range(0, terms.size()).mapToDouble(t -> size(theta, t)).toArray();
    }

    /**
     * What is a large change in each parameter: for a scale, its term's size if that is above 1. Past theta it is 1.
     */
    public IntToDoubleFunction units(double[] theta) {
        double[] sizes = sizes(theta);
        return j -> j >= 0 && j < theta.length && isScale(j) ? Math.max(1, sizes[termOf(j)] / unit) : 1;
    }

    public boolean isScale(int parameter) {
        return parameters.get(parameter).role() == Parameter.Role.SCALE;
    }

    public TermMatrices factors(double[] theta) {
        TermMatrices factors =
                TermMatrices.of(terms.size(), t -> whiten(t, structure(t).factor(part(theta, t))));
        for (int t = 0; t < terms.size(); t++) {
            if (terms.get(t).kernel != null) {
                factors.addShape(t, 1, KernelCovariance.shape(part(theta, t)));
            }
        }
        return factors;
    }

    /** Whether a parameter belongs to a kernel among its term's levels. */
    public boolean isOfKernel(int parameter) {
        return terms.get(termOf(parameter)).kernel != null && !isScale(parameter);
    }

    /**
     * Whether a kernel's parameter has run so far that the likelihood no longer depends on it, as a range does towards
     * zero or infinity.
     */
    public boolean isIdle(double[] theta, int parameter, double gradient, double information) {
        int t = termOf(parameter);
        KernelLevels kernel = terms.get(t).kernel;
        return kernel != null
                && isOfKernel(parameter)
                && ((Math.abs(gradient) < 1e-6 && Math.abs(information) < 1e-5)
                        || kernel.isAsInfinite(
                                KernelCovariance.shape(part(theta, t)), parameter - starts[t] - 1, gradient));
    }

    /** The derivative in one parameter of the covariance L inverse(Q) L' of all effects, times a vector. */
    public double[] covarianceDerivativeTimes(double[] theta, int parameter, double[] vector) {
        int t = termOf(parameter);
        TermBlock term = terms.get(t);
        TermMatrices factors = factors(theta);
        random.moveTo(factors);
        double[] product = new double[vector.length];
        if (term.kernel != null && isOfKernel(parameter)) {
            double[] own =
                    term.kernel.correlation().derivativeTimes(parameter - starts[t] - 1, term.kernel.part(vector));
            Vectors.scale(own, Math.pow(factors.get(t)[0][0], 2));
            System.arraycopy(own, 0, product, term.offset, own.length);
        }
        term.addTransformed(covarianceDerivative(theta, parameter), random.relationshipTimes(vector), product);
        return product;
    }

    /** The derivative in one parameter of its term's factor. */
    public double[][] derivative(double[] theta, int parameter) {
        int t = termOf(parameter);
        return whiten(t, structure(t).factorDerivative(part(theta, t), parameter - starts[t]));
    }

    /** The derivative in one parameter of its term's covariance L L'. */
    public double[][] covarianceDerivative(double[] theta, int parameter) {
        int t = termOf(parameter);
        return Matrices.scale(
                Matrices.symmetrised(Matrices.outer(
                        derivative(theta, parameter), whiten(t, structure(t).factor(part(theta, t))))),
                2);
    }

    /** Turns derivatives in the factors into derivatives in theta. */
    public double[] chain(double[] theta, TermMatrices factorGradients) {
        double[] gradient = new double[theta.length];
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = Matrices.dot(factorGradients.get(termOf(j)), derivative(theta, j));
        }
        for (int t = 0; t < terms.size(); t++) {
            double[] inShape = factorGradients.shape(t);
            for (int j = 0; j < inShape.length; j++) {
                gradient[starts[t] + 1 + j] += inShape[j];
            }
        }
        return gradient;
    }

    /** The parameters at which each term's factor is a multiple of what it was. */
    public double[] scaled(double[] theta, IntToDoubleFunction multipleOfTerm) {
        double[] scaled = theta.clone();
        for (int j = 0; j < scaled.length; j++) {
            if (isScale(j)) {
                scaled[j] *= multipleOfTerm.applyAsDouble(termOf(j));
            }
        }
        return scaled;
    }

    /** One term's parameters. */
    public double[] part(double[] theta, int term) {
        return Arrays.copyOfRange(theta, starts[term], starts[term + 1]);
    }

    /** What a term's structure reports when its covariance is multiplied by a scale. */
    public Map<String, Double> report(double[] theta, int term, double scale) {
        return structure(term).report(part(theta, term), unit(term) * Math.sqrt(scale));
    }

    /** One term's factor in the user's units. */
    public double[][] userFactor(double[] theta, int term) {
        return Matrices.scale(Vectors.copy(structure(term).factor(part(theta, term))), unit(term));
    }

    /** The derivative in one parameter of its term's covariance, in the user's units. */
    public double[][] userCovarianceDerivative(double[] theta, int parameter) {
        int t = termOf(parameter);
        double[][] half = Matrices.outer(
                structure(t).factorDerivative(part(theta, t), parameter - starts[t]), userFactor(theta, t));
        return Matrices.scale(Matrices.symmetrised(half), 2 * unit(t));
    }

    /** Whether a term's covariance has a direction of no variance, beyond those that it lacks by design. */
    public boolean isSingular(double[] theta, int term) {
        double[][] user = userFactor(theta, term);
        int deficiency = structure(term).deficiency();
        int zeros = 0;
        for (double[] row : user) {
            double deviation = Math.sqrt(Vectors.dot(row, row));
            if (deviation > 0) {
                Vectors.scale(row, 1 / deviation);
            } else if (deviation == 0 && ++zeros > deficiency) {
                return true;
            }
        }
        // A predictor far from zero can make either form look singular, but not both.
        return user.length > 1
                && isNearlyFlat(user, deficiency)
                && isNearlyFlat(factors(theta).get(term), deficiency);
    }

    private static boolean isNearlyFlat(double[][] factor, int deficiency) {
        double[][] covariance = Matrices.outer(factor, factor);
        // The least eigenvalue over the greatest is at least det / trace^order, which settles most cases.
        DenseCholesky cholesky = DenseCholesky.of(covariance);
        if (cholesky != null
                && cholesky.logDeterminant() - factor.length * Math.log(Matrices.dot(factor, factor))
                        > Math.log(1e-8)) {
            return false;
        }
        double[] values =
                Arrays.stream(Matrices.eigen(covariance).values()).sorted().toArray();
        return values[deficiency] < 1e-8 * values[values.length - 1];
    }

    private TermCovariance structure(int term) {
        return terms.get(term).term.covariance();
    }

    private double[][] whiten(int term, double[][] userFactor) {
        return Matrices.scale(Matrices.multiply(terms.get(term).triangle, userFactor), unit(term));
    }
}
