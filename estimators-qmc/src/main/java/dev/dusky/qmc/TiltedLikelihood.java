package dev.dusky.qmc;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.profile.SimulatedSurface;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A likelihood of few points, plus the linear function that gives it the value and gradient that many points have at
 * its anchor. Only its curvature keeps the error of few points, so one dear pass serves a whole short climb.
 */
final class TiltedLikelihood implements SimulatedSurface.Patch {
    private final SimulatedLikelihood shape;
    private final Value anchor;
    private final double error;
    private final double bias;
    private final double lift;
    private final double[] tilt;
    /** Each climb begins where the last one ended. */
    private Value latest;

    record Value(double[] point, double value, double[] gradient, double[][] information) implements Evaluation {}

    /** The rough evaluation is the shape's own at the anchor. */
    TiltedLikelihood(SimulatedLikelihood shape, Evaluation rough, Value anchor, double error, double bias) {
        this.shape = shape;
        this.anchor = anchor;
        this.error = error;
        this.bias = bias;
        lift = anchor.value - rough.value();
        tilt = Vectors.sum(anchor.gradient, -1, rough.gradient());
        latest = anchor;
    }

    @Override
    public Evaluation anchor() {
        return anchor;
    }

    @Override
    public double error() {
        return error;
    }

    @Override
    public double bias() {
        return bias;
    }

    @Override
    public List<Parameter> parameters() {
        return shape.parameters();
    }

    @Override
    public @Nullable Evaluation evaluate(double[] point, Evaluation near, boolean withInformation) {
        if (Arrays.equals(point, latest.point)) {
            return latest;
        }
        Evaluation rough = shape.evaluate(point, (task, share) -> {});
        if (rough == null) {
            return null;
        }
        latest = new Value(
                point,
                rough.value() + lift + Vectors.dot(tilt, Vectors.sum(point, -1, anchor.point)),
                Vectors.sum(rough.gradient(), 1, tilt),
                rough.information());
        return latest;
    }
}
