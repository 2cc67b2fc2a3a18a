package dev.dusky.numerics.screen;

import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.search.TermDoubt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Scans the shapes of a term's kernel in the working model, each at its best size. A short range with little noise and
 * a long one with much can both fit, and a climb finds only one.
 */
final class ShapeScan {
    /** What a shape must gain on each of its neighbours to be a peak and not a part of a plateau. */
    private static final double RISE = 1e-3;

    private static final double STEP = Math.log(2.5);
    private static final int MOST_STEPS = 6;

    private final Screen screen;
    private final VarianceScan.Residual residual;
    private final TermDoubt doubt;
    private final KernelCovariance covariance;

    private record Point(double[] theta, double value, double[] outline) {}

    ShapeScan(Screen screen, VarianceScan.Residual residual, TermDoubt doubt, KernelCovariance covariance) {
        this.screen = screen;
        this.residual = residual;
        this.doubt = doubt;
        this.covariance = covariance;
    }

    /** The doubt with the scanned points. It leaves H factored elsewhere. */
    TermDoubt run() {
        double[] theta = screen.theta();
        double[] own = Arrays.copyOfRange(
                theta, doubt.first(), doubt.first() + doubt.parameters().size());
        Point summit = new Point(theta, value(theta), covariance.outline(KernelCovariance.shape(own)));
        List<Point> scanned = new ArrayList<>();
        double size = Math.max(doubt.size().applyAsDouble(theta), doubt.range().middle() / 4);
        for (double[] shape : covariance.kernel().otherStarts()) {
            scanned.add(atBestSize(shape, Math.min(size, doubt.range().middle())));
        }
        List<Point> all = Stream.concat(Stream.of(summit), scanned.stream()).toList();
        return doubt.withShapes(new TermDoubt.Shapes(
                scanned.stream()
                        // A parabola can promise more than there is, and a climb is dearer than a look.
                        .filter(point -> isPeak(point, point.value, all) && isPeak(point, value(point.theta), all))
                        .map(Point::theta)
                        .toList(),
                scanned.stream()
                        .sorted(Comparator.comparingDouble(point -> -point.value))
                        .map(Point::theta)
                        .toList()));
    }

    /** Two points are neighbours if no third lies in the ball between them: Gabriel's graph. */
    private static boolean isPeak(Point point, double value, List<Point> all) {
        return all.stream()
                .filter(other -> !other.equals(point))
                .filter(other -> all.stream()
                        .noneMatch(third -> squared(point, third) + squared(third, other) < squared(point, other)))
                .allMatch(other -> value > other.value + RISE);
    }

    private static double squared(Point one, Point other) {
        return Math.pow(MathArrays.distance(one.outline, other.outline), 2);
    }

    /** Walks uphill in the logarithm of the size, and ends on the parabola through the last three values. */
    private Point atBestSize(double[] shape, double size) {
        double[] unit = screen.theta().clone();
        unit[doubt.first()] = 1;
        System.arraycopy(shape, 0, unit, doubt.first() + 1, shape.length);
        double multiple = size / doubt.size().applyAsDouble(unit);
        DoubleFunction<double[]> at = logarithm -> {
            double[] theta = unit.clone();
            theta[doubt.first()] = multiple * Math.exp(logarithm);
            return theta;
        };
        double first = value(at.apply(0));
        double second = value(at.apply(STEP));
        double step = second > first ? STEP : -STEP;
        double middle = Math.max(0, step);
        double behind = Math.min(first, second);
        double here = Math.max(first, second);
        for (int taken = 0; taken < MOST_STEPS; taken++) {
            double ahead = value(at.apply(middle + step));
            if (!(ahead > here + RISE)) {
                double bend = 2 * here - behind - ahead;
                double shift = (ahead - behind) / (2 * bend);
                if (bend > 0 && Math.abs(shift) <= 0.5) {
                    middle += shift * step;
                    here += bend * shift * shift / 2;
                }
                break;
            }
            behind = here;
            here = ahead;
            middle += step;
        }
        return new Point(at.apply(middle), here, covariance.outline(shape));
    }

    /** The working model's log-likelihood, up to a constant. */
    private double value(double[] theta) {
        Workers.checkInterrupt();
        WorkingModel.Solution solution =
                screen.model().solve(screen.covariances().factors(theta));
        if (solution == null) {
            return Double.NEGATIVE_INFINITY;
        }
        double gain = (solution.explained() - screen.solution().explained()) / screen.scale();
        double freedom = residual.freedom();
        double value = (Double.isFinite(freedom) ? -freedom * Math.log1p(-gain / freedom) : gain)
                - screen.model().workspace.system.logDeterminant()
                - (screen.restricted() ? solution.fixedCholesky().logDeterminant() : 0);
        return Double.isFinite(value) ? value / 2 : Double.NEGATIVE_INFINITY;
    }
}
