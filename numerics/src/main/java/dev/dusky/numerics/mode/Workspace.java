package dev.dusky.numerics.mode;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.formula.FixedColumns;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.SparseBasis;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.resources.Room;
import dev.dusky.numerics.effects.BlockPattern;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.effects.Equations;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** The analysed design and scratch space of one fit. It belongs to one thread. */
public final class Workspace {
    public final Design design;
    public final Settings settings;
    public final Workers workers;
    public final FixedBasis fixed;
    public final RandomDesign random;
    public final BlockPattern pattern;
    public final EffectsSystem system;
    public final Surface surface;
    public final FixedPenalty penalty;
    private final double[] predictor;

    /** Holds B times a column of X, so that no vector over the rows is allocated in a loop. */
    private final double[] weighted;

    private final double[] offset;

    public Workspace(Design design, Settings settings) {
        this(design, settings, OptionalDouble.empty());
    }

    /** With a penalty of the given standard deviation on the fixed effects. */
    public Workspace(Design design, Settings settings, OptionalDouble penaltyDeviation) {
        // Under thresholds the penalty is on centred columns.
        this(
                design,
                settings,
                basis -> FixedPenalty.of(design, basis, penaltyDeviation),
                penaltyDeviation.isPresent() && design.model().absorbsIntercept());
    }

    /** With any normal penalty on the fixed effects. */
    public Workspace(Design design, Settings settings, Function<FixedBasis, FixedPenalty> penaltyOfBasis) {
        this(design, settings, penaltyOfBasis, true);
    }

    private Workspace(
            Design design, Settings settings, Function<FixedBasis, FixedPenalty> penaltyOfBasis, boolean inOrder) {
        this.design = design;
        this.settings = settings;
        Room.require(
                bytesNeeded(design, inOrder),
                "Fitting " + design.rowCount() + " rows with "
                        + design.fixedNames().size() + " fixed effects");
        workers = new Workers(settings.threads());
        fixed = new FixedBasis(design, inOrder);
        penalty = penaltyOfBasis.apply(fixed);
        random = new RandomDesign(design.randomTerms(), design.rowCount(), workers);

        Equations equations = Equations.of(design, fixed.matrix, random, settings, workers);
        pattern = equations.pattern();
        system = new EffectsSystem(random, pattern, equations.factorisation());
        surface = random.layers.size() > 1
                ? new LayeredSurface(
                        (PredictorsLikelihood) design.likelihood(), design.rowCount(), random, pattern, workers)
                : design.likelihood() instanceof IndependentLikelihood rows
                        ? new RowSurface(rows, design.rowCount(), pattern, workers, penalty.furtherPrecision())
                        : new JointSurface((JointLikelihood) design.likelihood(), random, pattern);
        offset = design.offset();
        predictor = rowVector();
        weighted = rowVector();
    }

    /** Zeros over the rows, for each predictor that has a layer. */
    public double[] rowVector() {
        return new double[design.rowCount() * random.layers.size()];
    }

    /** A row's predictor at the latest expansion. */
    public double predictor(int row) {
        return predictor[row];
    }

    /** A copy of the whole predictor at the latest expansion. */
    public double[] predictor() {
        return predictor.clone();
    }

    /** The surface of a design that a method accepted because its rows are independent. */
    public RowSurface independentRows() {
        return surface.rows()
                .orElseThrow(() -> new IllegalStateException(
                        "The method should have refused a likelihood that couples its rows."));
    }

    /**
     * Expands the surface at the given effects, and returns the log-likelihood less u'Qu/2 and any penalty; -infinity
     * if undefined.
     */
    public double expand(Effects effects, TermMatrices factors) {
        if (!random.moveTo(factors)) {
            return Double.NEGATIVE_INFINITY;
        }
        double value = expandRows(effects, random.factorTimes(factors, effects.spherical()))
                - Vectors.dot(effects.spherical(), random.precisionTimes(effects.spherical())) / 2;
        return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
    }

    /** Expands the surface at any whitened random effects, and returns the log-likelihood less any penalty. */
    public double expandRows(Effects effects, double[] whitened) {
        Workers.RowTask setPredictor = (from, to) -> {
            System.arraycopy(offset, from, predictor, from, to - from);
            for (int start = offset.length; start < predictor.length; start += offset.length) {
                Arrays.fill(predictor, start + from, start + to, 0);
            }
            fixed.matrix.addTimes(effects.coefficients(), predictor, from, to);
            random.addTimes(whitened, predictor, from, to);
        };
        return surface.expand(predictor, effects.parameters(), setPredictor) - penalty.value(effects.coefficients());
    }

    /** The gradient in u of what {@link #expand} returned for these effects. */
    public double[] sphericalGradient(Effects effects, TermMatrices factors) {
        return Vectors.sum(
                random.factorTransposeTimes(factors, random.transposeTimes(surface.score())),
                -1,
                random.precisionTimes(effects.spherical()));
    }

    /** X'v. */
    public double[] fixedProducts(double[] vector) {
        return random.workers.sums(
                offset.length, (from, to) -> fixed.matrix.transposeTimes(vector, fixed.columnCount(), from, to));
    }
    /** X'Bx for the columns of X up to x, and Z'Bx. */
    record CrossProducts(double[] fixed, double[] random) {}

    CrossProducts crossProducts(int column) {
        MatrixColumn values = fixed.matrix.columns().get(column);
        if (values.isSparse() && surface instanceof RowSurface rows) {
            MatrixColumn product = values.times(MatrixColumn.whole(rows.weights()));
            return new CrossProducts(
                    Arrays.copyOf(fixed.matrix.transposeTimes(product), column + 1), random.transposeTimes(product));
        }
        double[] products = surface.curvatureTimes(
                values.view(), weighted, (from, to) -> fixed.matrix.transposeTimes(weighted, column + 1, from, to));
        return new CrossProducts(products, random.transposeTimes(weighted));
    }
    /** The gradient of {@link #expand} in the fixed effects. */
    public double[] fixedScore(Effects effects) {
        double[] score = Arrays.copyOf(fixedProducts(surface.score()), fixed.size());
        penalty.adjust(score, effects.coefficients());
        double[] inLocations = surface.locations(fixed.locations()).gradient();
        System.arraycopy(inLocations, 0, score, fixed.columnCount(), inLocations.length);
        return score;
    }

    /** The model's starting parameters, with a dispersion of 1 if that is to be estimated apart. */
    public double[] startingParameters(boolean unitDispersion) {
        return design.likelihood().parameters().stream()
                .mapToDouble(parameter ->
                        unitDispersion && parameter.role() == Parameter.Role.DISPERSION ? 0 : parameter.start())
                .toArray();
    }

    /** Fixed effects at which the likelihood is finite, with the surface expanded there. */
    public Effects start(double[] parameters) {
        double[] wanted = new double[offset.length];
        Arrays.setAll(wanted, design.likelihood()::startingPredictor);
        double typical = Vectors.mean(wanted);
        Vectors.add(wanted, -1, offset);
        // Least squares may leave a bounded link's range; a constant cannot, whichever side the bound is on.
        for (int attempt = 0; attempt < 3; attempt++) {
            if (attempt > 0) {
                Arrays.fill(
                        wanted,
                        typical
                                - (attempt == 1
                                                ? Arrays.stream(offset).max()
                                                : Arrays.stream(offset).min())
                                        .orElseThrow());
            }
            double[] coefficients = fixed.matrix.transposeTimes(MatrixColumn.whole(wanted));
            Vectors.scale(coefficients, 1.0 / offset.length);
            Effects effects = new Effects(coefficients, parameters, new double[random.columnCount()]);
            if (expand(effects, random.zeros()) > Double.NEGATIVE_INFINITY) {
                return effects;
            }
        }
        throw new InputException(
                Code.NOT_ESTIMABLE,
                "No starting values keep every mean inside the range of the " + design.link()
                        + " link. Add an intercept, check the offset, or choose another link.");
    }

    /** Why iterations may have failed to reach a mode, as a clause. */
    public String modeFailure() {
        return rangeFailure()
                .orElseGet(() -> Extremes.mayBeSeparated(this)
                        ? "the effects have no finite best value, as when a predictor separates the outcomes"
                        : "the search for the effects' mode failed; check for extreme responses, "
                                + "predictors, weights or offsets");
    }

    /** A clause that says so if the latest predictor touches the edge of its range. */
    public Optional<String> rangeFailure() {
        if (design.likelihood() instanceof JointLikelihood joint
                && !Double.isFinite(
                        joint.expand(Vectors.sum(predictor, 0.1, predictor)).logLikelihood())) {
            return Optional.of("the effects grow beyond what can be computed, as when a predictor orders the events"
                    + " perfectly and has no finite estimate");
        }
        if (surface instanceof RowSurface rows) {
            Derivatives ignored = new Derivatives();
            double margin = 1e-3 * design.likelihood().predictorScale();
            for (int row = 0; row < predictor.length; row++) {
                if (!Double.isFinite(rows.density().evaluate(row, predictor[row] - margin, ignored)
                        + rows.density().evaluate(row, predictor[row] + margin, ignored))) {
                    return Optional.of("a fitted mean reaches the edge of the range of the " + design.link()
                            + " link; choose a link that has no edge");
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Two copies of X and Z while they are made orthogonal, the rows' own vectors, and what grows with the fixed
     * effects.
     */
    private static double bytesNeeded(Design design, boolean inOrder) {
        List<MatrixColumn> columns = FixedColumns.of(design);
        double sparseCount = inOrder || !SparseBasis.mayApply(columns)
                ? 0
                : columns.stream().filter(MatrixColumn::isSparse).count();
        double fixedCount =
                design.fixedNames().size() + design.likelihood().parameters().size();
        double termCount = design.randomTerms().size();
        double columnCount = design.randomTerms().stream()
                .mapToInt(term -> term.columnNames().size())
                .sum();
        double effectCount = design.randomTerms().stream()
                .mapToDouble(term ->
                        (double) term.columnNames().size() * term.levels().size())
                .sum();
        return Double.BYTES
                * (design.rowCount()
                                * (2 * (fixedCount - sparseCount + columnCount)
                                        + termCount * termCount / 4
                                        + 14
                                        + (design.likelihood() instanceof PredictorsLikelihood several
                                                ? 30 + 5 * several.coefficientCount
                                                : 0))
                        + (6 * (fixedCount - sparseCount) + 40) * effectCount
                        + 20 * fixedCount * fixedCount);
    }
}
