package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.FixedTerm;
import dev.dusky.design.Recipe;
import dev.dusky.internal.Vectors;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The one implementation of {@link Recipe}. */
public record LearnedRecipe(Formula parsed, Model model, String link, Learned learned) implements Recipe {
    /** What any recipe learned. */
    public static Learned learned(Recipe recipe) {
        return ((LearnedRecipe) recipe).learned;
    }

    /** For what only an altered file can hold. */
    static InputException mismatch(String part) {
        return new InputException("The saved fit is damaged: its formula does not match its " + part + ".");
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
        Set<String> used = parsed.fixed
                .variables()
                .flatMap(Expression::walk)
                .filter(Expression.Name.class::isInstance)
                .map(Formula::label)
                .collect(Collectors.toSet());
        return referenceValues().stream()
                .map(Column::name)
                .filter(used::contains)
                .toList();
    }

    @Override
    public List<Column> referenceValues() {
        return learned.referenceValues();
    }

    @Override
    public Rows encode(Table data) {
        return new Encoded(new Evaluator(parsed.source, data, new HashMap<>(learned.constants())));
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
            return kept(columns(parsed.fixedTerms(model)));
        }

        @Override
        public BitSet inestimable() {
            BitSet rows = new BitSet();
            ModelMatrix.Columns all = columns(parsed.fixedTerms(model));
            double[][] kept = kept(all);
            learned.aliases().forEach((name, combination) -> {
                if (!all.names().contains(name) || combination.length != kept.length + 1) {
                    throw mismatch("dropped columns");
                }
                double[] actual = all.values().get(all.names().indexOf(name));
                for (int row = 0; row < actual.length; row++) {
                    double implied = combination[kept.length];
                    double size = 1 + Math.abs(implied);
                    for (int j = 0; j < kept.length; j++) {
                        implied += combination[j] * kept[j][row];
                        size += Math.abs(combination[j] * kept[j][row]);
                    }
                    rows.set(row, rows.get(row) || Math.abs(actual[row] - implied) > 1e-6 * size);
                }
            });
            return rows;
        }

        @Override
        public double[] offset() {
            double[] offset = new double[data.rowCount()];
            parsed.offsets.forEach(part -> Vectors.add(offset, 1, evaluator.numbers(part)));
            return offset;
        }

        @Override
        public double[][] randomColumns(int term) {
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
                    ? columns(specification.columns()).array()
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

        private ModelMatrix.Columns columns(Terms terms) {
            return new ModelMatrix(terms, learned.levels())
                    .encode(data.rowCount(), data::rowNumber, evaluator::variable);
        }

        private double[][] kept(ModelMatrix.Columns all) {
            // Two columns can share a name, so they are matched in order.
            double[][] kept = new double[fixedNames().size()][];
            for (int j = 0, next = 0; next < kept.length; j++) {
                if (j == all.names().size()) {
                    throw mismatch("fixed effects");
                }
                if (all.names().get(j).equals(fixedNames().get(next))) {
                    kept[next++] = all.values().get(j);
                }
            }
            return kept;
        }
    }
}
