package dev.dusky.internal.predictors;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.design.Predictor;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Any family of independent rows with a zero-inflation formula, a dispersion formula or both. To a method that knows
 * one predictor, the further ones' coefficients are its first own parameters, estimated with the fixed effects as
 * thresholds are. Only random terms in them need {@link RowExpansion}.
 */
public final class PredictorsLikelihood implements IndependentLikelihood {
    public static final Feature FIXED_TERMS = new Feature("a zero-inflation or dispersion formula");
    public static final Feature RANDOM_TERMS = new Feature("random terms in a zero-inflation or dispersion formula");

    /** Fewer structural zeros than this, expected in all rows together, are none. */
    private static final double NO_ZEROS = 1e-3;

    public final List<PredictorBasis> parts = new ArrayList<>();
    /** The number of their coefficients. */
    public final int coefficientCount;

    final IndependentLikelihood family;
    final @Nullable ZeroPart zero;
    final @Nullable OwnDispersion dispersion;
    /** How many observations each row stands for. */
    final double[] frequencies;
    /** The places, among the family's parameters, of those that no formula models. */
    final int[] shared;

    private final List<Parameter> parameters = new ArrayList<>();

    private PredictorsLikelihood(
            Model model,
            Response response,
            Function<Response, IndependentLikelihood> bind,
            List<PredictorColumns> further) {
        Predicate<Predictor> has = predictor -> further.stream().anyMatch(part -> part.predictor() == predictor);
        zero = has.test(Predictor.ZERO_INFLATION) ? ZeroPart.of(model, response, bind) : null;
        family = zero == null ? bind.apply(response) : zero.family();
        OwnDispersion modelled = has.test(Predictor.DISPERSION) ? OwnDispersion.of(model, family) : null;
        dispersion = modelled;
        frequencies = response.weights();
        if (!family.weightsAreFrequencies()) {
            Arrays.fill(frequencies, 1);
        }
        for (PredictorColumns columns : further) {
            PredictorBasis part = PredictorBasis.of(columns, parameters.size());
            double start = part.predictor() == Predictor.DISPERSION
                    ? Objects.requireNonNull(modelled).start()
                    : Objects.requireNonNull(zero).start(response.rowCount());
            IntStream.range(0, part.size())
                    .forEach(j -> parameters.add(Parameter.of(
                            part.predictor().qualify(columns.names().get(j)),
                            Parameter.Role.LOCATION,
                            part.towards(start, j))));
            parts.add(part);
        }
        coefficientCount = parameters.size();
        List<Parameter> own = family.parameters();
        shared = IntStream.range(0, own.size())
                .filter(j -> modelled == null || j != modelled.parameter())
                .toArray();
        Arrays.stream(shared).mapToObj(own::get).forEach(parameters::add);
    }

    /** The family's own likelihood, if there is no further predictor. */
    public static Likelihood bind(
            Model model, Response response, String link, Settings settings, List<PredictorColumns> further) {
        if (further.isEmpty()) {
            return model.bind(response, link, settings);
        }
        String label = further.get(0).predictor().label();
        InputException refusal = new InputException(
                        Code.NOT_APPLICABLE, "The " + model.name() + " family cannot have a " + label + " formula.")
                .withSettings(label);
        if (model.absorbsIntercept()) {
            throw refusal;
        }
        return new PredictorsLikelihood(
                model,
                response,
                responses -> {
                    if (model.bind(responses, link, settings) instanceof IndependentLikelihood rows
                            && rows.parameters().stream()
                                    .noneMatch(parameter -> parameter.role() == Parameter.Role.LOCATION)) {
                        return rows;
                    }
                    throw refusal;
                },
                further);
    }

    /** The likelihood that any further predictors were added to. */
    public static Likelihood family(Likelihood likelihood) {
        return likelihood instanceof PredictorsLikelihood several ? several.family : likelihood;
    }

    /** Whether a design is linear and normal but for a dispersion formula with no random terms. */
    public static boolean isLinearNormal(Design design) {
        return family(design.likelihood()) instanceof IndependentLikelihood rows
                && rows.isLinearNormal()
                && !design.recipe().predictors().containsKey(Predictor.ZERO_INFLATION)
                && design.randomTerms().stream().allMatch(term -> term.predictor() == Predictor.MEAN);
    }

    /** The rows that the family has no part in; none unless the model is a hurdle. */
    public static BitSet hurdleZeros(Likelihood likelihood) {
        return likelihood instanceof PredictorsLikelihood several && several.zero != null && several.zero.isHurdle()
                ? (BitSet) several.zero.zeros().clone()
                : new BitSet();
    }

    /** The name of the number that the dispersion formula models; empty if there is none. */
    public String modelledNumber() {
        return dispersion == null ? "" : dispersion.name();
    }

    /** The place of a predictor among those of a {@link RowExpansion}, where the mean's is 0; -1 if it is absent. */
    public int place(Predictor predictor) {
        return predictor == Predictor.MEAN
                ? 0
                : IntStream.range(0, parts.size())
                        .filter(k -> parts.get(k).predictor() == predictor)
                        .map(k -> k + 1)
                        .findFirst()
                        .orElse(-1);
    }

    @Override
    public List<Parameter> parameters() {
        return Collections.unmodifiableList(parameters);
    }

    @Override
    public PredictorsDensity given(double[] values) {
        return given(values, Map.of());
    }

    /** With what the random effects add to each row of the further predictors. */
    public PredictorsDensity given(double[] values, Map<Predictor, double[]> effects) {
        double[][] predictors = parts.stream().map(part -> part.values(values)).toArray(double[][]::new);
        effects.forEach((predictor, added) -> Vectors.add(predictors[place(predictor) - 1], 1, added));
        return new PredictorsDensity(this, predictors, new FamilyDensities(family, ofFamily(values), dispersion));
    }

    @Override
    public double observed(int row) {
        return zero != null && zero.zeros().get(row) ? 0 : family.observed(row);
    }

    @Override
    public List<Column> toColumns(Response observed, double[] simulated) {
        return family.toColumns(observed, simulated);
    }

    @Override
    public boolean weightsAreFrequencies() {
        return family.weightsAreFrequencies();
    }

    @Override
    public double startingPredictor(int row) {
        return family.startingPredictor(row);
    }

    @Override
    public double predictorScale() {
        return family.predictorScale();
    }

    @Override
    public Map<String, Double> report(double[] values) {
        Map<String, Double> reported = new TreeMap<>(family.report(ofFamily(values)));
        reported.remove(modelledNumber());
        return reported;
    }

    @Override
    public OptionalDouble fromReport(int parameter, Map<String, Double> reported) {
        return family.fromReport(shared[parameter - coefficientCount], reported);
    }

    @Override
    public List<String> categories() {
        return List.of();
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = new LinkedHashSet<>(family.features());
        features.add(FIXED_TERMS);
        return features;
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(family.notes());
        if (zero != null && zero.isHurdle()) {
            notes.add("This is a hurdle model: the zero-inflation formula gives every zero, and the family the"
                    + " other responses.");
        }
        return notes;
    }

    @Override
    public List<Warning> warnings(double[] values) {
        return family.warnings(ofFamily(values));
    }

    /** A mixture can have a maximum at which the family gives most zeros, and another at which it gives few. */
    public List<double[]> otherStarts() {
        if (zero == null || zero.isHurdle()) {
            return List.of();
        }
        double usual = zero.start(frequencies.length);
        return DoubleStream.of(usual - 2, Math.max(0, usual + 1))
                .mapToObj(logit -> {
                    double[] start =
                            parameters.stream().mapToDouble(Parameter::start).toArray();
                    IntStream.range(0, parts.get(0).size())
                            .forEach(j -> start[j] = parts.get(0).towards(logit, j));
                    return start;
                })
                .toList();
    }

    /** What it means that some of the further coefficients, given by their places, have no finite estimate. */
    public List<Warning> unbounded(double[] values, int[] coefficients) {
        List<Warning> warnings = new ArrayList<>();
        for (PredictorBasis part : parts) {
            String names = Names.list(Arrays.stream(coefficients)
                    .map(j -> j - part.first())
                    .filter(j -> j >= 0 && j < part.size())
                    .mapToObj(part.given().names()::get)
                    .toList());
            if (names.isEmpty()) {
                continue;
            }
            String ending = " These of its coefficients have no finite estimate, and their values and standard errors"
                    + " mean nothing: "
                    + names + ".";
            if (part.predictor() == Predictor.DISPERSION) {
                warnings.add(new Warning(
                        "dispersion-limit",
                        "The dispersion formula runs to a limit in some or all rows, as when they show no"
                                + " overdispersion."
                                + ending));
            } else if (Arrays.stream(part.values(values)).map(Math::exp).sum() < NO_ZEROS) {
                warnings.add(new Warning(
                        "no-inflation",
                        "The zero inflation runs to nothing, so the fit is that of the family without it." + ending));
            } else {
                warnings.add(new Warning(
                        "inflation-limit",
                        "The zero-inflation formula gives some rows no structural zeros, or nothing else." + ending));
            }
        }
        return warnings;
    }

    /** The family's parameters, with the modelled one at its start. */
    private double[] ofFamily(double[] values) {
        double[] own =
                family.parameters().stream().mapToDouble(Parameter::start).toArray();
        IntStream.range(0, shared.length).forEach(j -> own[shared[j]] = values[coefficientCount + j]);
        return own;
    }
}
