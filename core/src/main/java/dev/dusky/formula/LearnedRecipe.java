package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.FixedTerm;
import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorModel;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The one implementation of {@link Recipe}.
 *
 * @param noResidual whether the model is Gaussian with no residual
 */
public record LearnedRecipe(
        Formula parsed,
        Model model,
        String link,
        Learned learned,
        Map<Predictor, Recipe> predictors,
        Optional<ResidualRecipe> residualRecipe,
        boolean noResidual)
        implements Recipe {
    /** The recipe of a further predictor. */
    public static LearnedRecipe of(Formula parsed, PredictorModel model, Learned learned) {
        return new LearnedRecipe(parsed, model, model.links().get(0), learned, Map.of(), Optional.empty(), false);
    }

    @Override
    public Optional<String> residual() {
        return residualRecipe.map(recipe -> recipe.formula().toString());
    }

    /** This recipe, then those of the further predictors. */
    public Stream<LearnedRecipe> withFurther() {
        return Stream.concat(Stream.of(this), predictors.values().stream().map(LearnedRecipe::of));
    }
    /** Any recipe as what it is. */
    public static LearnedRecipe of(Recipe recipe) {
        return (LearnedRecipe) recipe;
    }

    /** What any recipe learned. */
    public static Learned learned(Recipe recipe) {
        return of(recipe).learned;
    }

    /** For what only an altered file can hold. */
    static InputException mismatch(String part) {
        return new InputException(Code.FILE, "The saved fit is damaged: its formula does not match its " + part + ".");
    }

    /** The number of random terms in the formula. */
    public int randomTermCount() {
        return parsed.random.size();
    }

    @Override
    public List<FixedTerm> fixedTerms() {
        return learned.fixedTerms();
    }

    @Override
    public String formula() {
        return parsed.source.text();
    }

    @Override
    public List<String> fixedNames() {
        return learned.fixedNames();
    }

    @Override
    public List<String> fixedPredictors() {
        Set<String> used = Formula.names(parsed.fixed.variables()).collect(Collectors.toSet());
        return referenceValues().stream()
                .map(Column::name)
                .filter(used::contains)
                .toList();
    }

    @Override
    public List<Column> referenceValues() {
        if (predictors.isEmpty()) {
            return learned.referenceValues();
        }
        // A column that any formula takes as a factor goes over its levels.
        Map<String, Column> byName = new LinkedHashMap<>();
        withFurther()
                .flatMap(recipe -> recipe.learned.referenceValues().stream())
                .forEach(column ->
                        byName.merge(column.name(), column, (one, other) -> other.size() > one.size() ? other : one));
        return List.copyOf(byName.values());
    }

    @Override
    public Rows encode(Table data) {
        return new Encoded(evaluator(data));
    }

    /** For each fixed term, the columns of the table that it uses. */
    public List<Set<String>> termPredictors() {
        List<String> columns = fixedPredictors();
        return parsed.fixed.terms().stream()
                .map(term ->
                        Formula.names(term.stream()).filter(columns::contains).collect(Collectors.toSet()))
                .toList();
    }

    Evaluator evaluator(Table data) {
        return new Evaluator(parsed.source, data, new Memory(learned));
    }

    /** Every fixed column, kept or dropped. */
    ModelMatrix.Columns allFixedColumns(Evaluator evaluator) {
        return columns(parsed.fixedTerms(model), learned.levels(), evaluator);
    }

    /** The positions of the kept columns among all. Two columns can share a name, so they are matched in order. */
    int[] kept(ModelMatrix.Columns all) {
        int[] kept = new int[fixedNames().size()];
        for (int j = 0, next = 0; next < kept.length; j++) {
            if (j == all.names().size()) {
                throw mismatch("fixed effects");
            }
            if (all.names().get(j).equals(fixedNames().get(next))) {
                kept[next++] = j;
            }
        }
        return kept;
    }

    private static ModelMatrix.Columns columns(Terms terms, Map<String, List<String>> levels, Evaluator evaluator) {
        return new ModelMatrix(terms, levels, evaluator.memory.contrasts)
                .encode(evaluator.table.rowCount(), evaluator.table::rowNumber, evaluator::variable);
    }

    private final class Encoded implements Rows {
        private final Evaluator evaluator;
        private final Table data;

        Encoded(Evaluator evaluator) {
            this.evaluator = evaluator;
            data = evaluator.table;
        }

        @Override
        public double[][] fixedColumns() {
            ModelMatrix.Columns all = allFixedColumns(evaluator);
            return MatrixColumn.toArrays(
                    Arrays.stream(kept(all)).mapToObj(all.values()::get).toList());
        }

        @Override
        public BitSet inestimable() {
            return new Estimability(LearnedRecipe.this, data).inestimable();
        }

        @Override
        public double[] offset() {
            double[] offset = new double[data.rowCount()];
            parsed.offsets.forEach(part -> Vectors.add(offset, 1, evaluator.numbers(part)));
            return offset;
        }

        @Override
        public double[][] randomColumns(int term) {
            if (new LearnedPlaces(LearnedRecipe.this, term).hasKernel()) {
                return LearnedPlaces.ones(data.rowCount());
            }
            RandomSpecification specification = parsed.random.get(term);
            List<String> members = learned.levels().get(Members.key(specification.groupName()));
            double[] coefficients = learned.constants().get(Members.key(specification.groupName()));
            if (members != null
                    && coefficients != null
                    && (coefficients.length != members.size()
                            || !Arrays.stream(coefficients)
                                    .allMatch(position -> position >= 0 && position < members.size()))) {
                throw mismatch("members");
            }
            return members == null || coefficients == null
                    ? columns(specification.columns(), TermCoding.levels(specification, learned.levels()), evaluator)
                            .array()
                    : Members.columns(
                            specification
                                    .columns()
                                    .variables()
                                    .map(evaluator::column)
                                    .toList(),
                            members,
                            coefficients,
                            data::rowNumber);
        }

        @Override
        public Column levels(int term) {
            RandomSpecification specification = parsed.random.get(term);
            return specification.group().stream()
                    .map(part -> evaluator.column(part).asFactor())
                    .reduce(Frame::cross)
                    .orElseThrow()
                    .named(specification.groupName());
        }
    }
}
