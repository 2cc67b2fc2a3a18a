package dev.dusky.formula;

import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Recipe;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.predictors.PredictorColumns;
import dev.dusky.internal.predictors.PredictorModel;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.providers.Registry;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Applies a model's formulas to a table. */
public final class DesignBuilder {
    private DesignBuilder() {}

    public static Design build(
            ModelSpecification given, Table rows, Registry<CovarianceStructure> structures, Settings settings) {
        ModelSpecification specification = given.withFormulas(given.formulas().withoutDots(rows.columnNames()));
        Table data = specification.declarations().applyTo(rows);
        String link = specification.resolvedLink();
        Model model = specification.model();
        ModelFormulas formulas = specification.formulas();
        Map<Predictor, FormulaBuilder> builders = onCommonRows(specification, data, structures);
        FormulaBuilder ofMean = Objects.requireNonNull(builders.remove(Predictor.MEAN));
        Response response = ofMean.response(model);
        Map<Predictor, FormulaBuilder.Built> further = new TreeMap<>();
        builders.forEach(
                (predictor, builder) -> further.put(predictor, builder.build(new PredictorModel(predictor, ""))));
        Likelihood likelihood = PredictorsLikelihood.bind(
                model,
                response,
                link,
                settings,
                further.entrySet().stream()
                        .map(entry -> new PredictorColumns(
                                entry.getKey(),
                                entry.getValue().fixed().names,
                                MatrixColumn.toArrays(entry.getValue().fixed().columns),
                                entry.getValue().offset()))
                        .toList());
        FormulaBuilder.Built mean =
                ofMean.build(model, response.strata(), PredictorsLikelihood.hurdleZeros(likelihood));
        Set<Warning> warnings = warnings(specification, likelihood, response, mean);
        List<RandomTerm> terms = new ArrayList<>(mean.terms());
        Map<Predictor, Recipe> recipes = new TreeMap<>();
        further.forEach((predictor, built) -> {
            String modelled =
                    predictor == Predictor.DISPERSION ? ((PredictorsLikelihood) likelihood).modelledNumber() : "";
            recipes.put(
                    predictor,
                    LearnedRecipe.of(
                            Objects.requireNonNull(builders.get(predictor)).formula,
                            new PredictorModel(predictor, modelled),
                            built.learned()));
            terms.addAll(built.terms());
            warnings.addAll(built.warnings());
        });
        EffectsDistribution effects = EffectsChecks.resolve(specification, terms, warnings);
        ResidualChecks.requireLinearNormal(specification.withEffects(effects), likelihood, terms, response);
        Optional<ResidualDesign> residual = formulas.residual()
                .map(formula -> new ResidualBuilder(
                                formula,
                                data,
                                specification.weights(),
                                row -> Arrays.binarySearch(ofMean.frame.rows, row) >= 0)
                        .build(structures, further.containsKey(Predictor.DISPERSION), warnings));
        return new EvaluatedDesign(
                new LearnedRecipe(
                        ofMean.formula,
                        model,
                        link,
                        mean.learned(),
                        Collections.unmodifiableMap(recipes),
                        residual.map(ResidualDesign::recipe),
                        formulas.noResidual()),
                new EvaluatedDesign.Origin(specification, data, settings, List.of()),
                ofMean.frame.rows,
                response,
                likelihood,
                mean.fixed().columns,
                mean.offset(),
                List.copyOf(terms),
                effects,
                List.copyOf(warnings),
                residual);
    }

    private static Set<Warning> warnings(
            ModelSpecification specification, Likelihood likelihood, Response response, FormulaBuilder.Built mean) {
        Set<Warning> warnings = new LinkedHashSet<>(mean.warnings());
        boolean plainResidual = specification.formulas().residual().isEmpty()
                && !specification.formulas().noResidual();
        warnings.addAll(Identifiability.check(
                PredictorsLikelihood.family(likelihood),
                plainResidual,
                mean.fixed(),
                mean.terms(),
                response.rowCount()));
        // A Poisson count has a finite best mean and no spread to lose.
        if (!specification.model().traits().contains(Model.Trait.POISSON_VARIANCE)) {
            Identifiability.repeatedResponses(response, mean.terms(), response.rowCount())
                    .ifPresent(warnings::add);
        }
        return warnings;
    }

    /** A row that one formula lacks a value for is left out of all. */
    private static Map<Predictor, FormulaBuilder> onCommonRows(
            ModelSpecification specification, Table data, Registry<CovarianceStructure> structures) {
        BitSet usable = new BitSet();
        specification
                .formulas()
                .residual()
                .ifPresentOrElse(
                        residual -> Arrays.stream(
                                        new ResidualBuilder(residual, data, specification.weights(), row -> true)
                                                .frame
                                                .rows)
                                .forEach(usable::set),
                        () -> usable.set(0, data.rowCount()));
        Function<Predictor, FormulaBuilder> evaluate = predictor -> new FormulaBuilder(
                specification,
                predictor,
                data,
                structures,
                new Memory(Optional.ofNullable(specification.declarations().usual())),
                predictor == Predictor.MEAN,
                usable::get);
        Map<Predictor, FormulaBuilder> builders = new TreeMap<>(Map.of(Predictor.MEAN, evaluate.apply(Predictor.MEAN)));
        if (!specification.formulas().further().isEmpty()) {
            specification
                    .formulas()
                    .further()
                    .keySet()
                    .forEach(predictor -> builders.put(predictor, evaluate.apply(predictor)));
            builders.values()
                    .forEach(builder -> usable.and(
                            Arrays.stream(builder.frame.rows).collect(BitSet::new, BitSet::set, BitSet::or)));
            builders.replaceAll((predictor, builder) ->
                    builder.frame.rowCount() == usable.cardinality() ? builder : evaluate.apply(predictor));
        }
        return builders;
    }

    /** One formula's right side alone, for rows that need have no response. */
    static ModelColumns columns(LearnedRecipe recipe, Table data, Registry<CovarianceStructure> structures) {
        Memory memory = new Memory(Optional.of(Contrasts.treatment()));
        memory.contrasts.putAll(recipe.learned().contrasts());
        FormulaBuilder.Built built = new FormulaBuilder(
                        ModelSpecification.of(recipe.parsed(), recipe.model()),
                        Predictor.MEAN,
                        data,
                        structures,
                        memory,
                        false,
                        row -> true)
                .build(recipe.model());
        return ModelColumns.of(
                recipe.model(), MatrixColumn.toArrays(built.fixed().columns), built.offset(), built.terms());
    }
}
