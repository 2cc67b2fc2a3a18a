package dev.dusky.covariance;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.TermColumns;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Pourahmadi's modified Cholesky decomposition: each coefficient is a regression on the earlier ones plus an
 * innovation. The argument {@code ar} is a formula for the regression coefficients, over pairs, and {@code iv} one for
 * the logarithms of the innovation variances.
 */
public final class ModifiedCholesky implements CovarianceStructure {
    @Override
    public String name() {
        return "mcd";
    }

    @Override
    public String description() {
        return "Modified Cholesky; as in mcd(0 + factor(time)|g, ar = ~ lag, iv = ~ time).";
    }

    @Override
    public Set<String> arguments() {
        return Set.of("ar", "iv");
    }

    @Override
    public boolean isOrdered() {
        return true;
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        Occasions.require(name(), columns);
        int size = columns.names().size();
        int[] sequences = columns.sequences();
        int[] pairs = IntStream.range(0, size * size)
                .filter(at -> at % size < at / size && sequences[at % size] == sequences[at / size])
                .toArray();
        int[] later = Arrays.stream(pairs).map(at -> at / size).toArray();
        int[] earlier = Arrays.stream(pairs).map(at -> at % size).toArray();
        Table described = columns.coefficients();
        if (!described.columnNames().contains("position")) {
            described = Table.of(Stream.concat(
                            described.columnNames().stream().map(described::column),
                            Stream.of(Column.numeric(
                                    "position",
                                    IntStream.range(0, size)
                                            .mapToDouble(j -> j - sequences[j] + 1)
                                            .toArray())))
                    .toList());
        }
        Regression innovations = Regression.of("iv", columns, described);
        if (innovations.names.isEmpty() || !innovations.names.get(0).equals("(Intercept)")) {
            throw new InputException(Code.FORMULA, "The formula iv of mcd" + columns.label() + " needs its intercept.");
        }
        return new Factor(
                Occasions.unit(columns),
                later,
                earlier,
                Regression.of("ar", columns, pairTable(described, later, earlier)),
                innovations);
    }

    /** A number is the later one's, text is 1 where the two differ, and lag is the difference in the first number. */
    private static Table pairTable(Table described, int[] later, int[] earlier) {
        List<Column> given = described.columnNames().stream()
                .filter(name -> !name.equals("lag"))
                .map(described::column)
                .toList();
        double[] times = given.stream()
                .filter(Column::isNumeric)
                .findFirst()
                .orElseThrow(() -> new InputException(Code.FORMULA, "The column 'position' must be numeric."))
                .numbers();
        return Table.of(Stream.concat(
                        Stream.of(Column.numeric(
                                "lag",
                                IntStream.range(0, later.length)
                                        .mapToDouble(pair -> times[later[pair]] - times[earlier[pair]])
                                        .toArray())),
                        given.stream()
                                .map(column -> column.isNumeric()
                                        ? column.select(later)
                                        : Column.numeric(
                                                column.name(),
                                                IntStream.range(0, later.length)
                                                        .mapToDouble(pair -> Objects.equals(
                                                                        column.cell(later[pair]),
                                                                        column.cell(earlier[pair]))
                                                                ? 0
                                                                : 1)
                                                        .toArray())))
                .toList());
    }

    /** A formula's columns, made orthogonal for the optimiser's sake. */
    private record Regression(List<String> names, double[][] columns, double[][] toUser) {
        static Regression of(String argument, TermColumns term, Table rows) {
            if (rows.rowCount() == 0) {
                throw new InputException(Code.FORMULA, "No level of mcd" + term.label() + " has two coefficients.");
            }
            Table table = term.evaluate(argument, rows)
                    .orElseGet(() -> Table.of(Column.numeric(
                            "(Intercept)",
                            DoubleStream.generate(() -> 1)
                                    .limit(rows.rowCount())
                                    .toArray())));
            Orthogonalisation basis = Orthogonalisation.of(table.columnNames().stream()
                    .map(name -> table.column(name).numbers())
                    .toArray(double[][]::new));
            if (basis.kept().length < table.columnNames().size()) {
                throw new InputException(
                        Code.FORMULA,
                        "The columns of the formula " + argument + " in mcd" + term.label() + " are collinear: "
                                + Names.list(table.columnNames()) + ".");
            }
            return new Regression(table.columnNames(), basis.columns(), basis.inverseTriangle());
        }

        double predict(int row, double[] parameters, int first, int skipped) {
            double sum = 0;
            for (int j = skipped; j < columns.length; j++) {
                sum += columns[j][row] * parameters[first + j];
            }
            return sum;
        }
    }

    /** The parameters are the typical innovation's standard deviation, the rest of iv's coefficients, then ar's. */
    private record Factor(double unit, int[] later, int[] earlier, Regression regression, Regression innovations)
            implements TermCovariance {
        @Override
        public List<Parameter> parameters() {
            return Stream.of(
                            Stream.of(Parameter.of("sd", Parameter.Role.SCALE, 1)),
                            innovations.names.stream()
                                    .skip(1)
                                    .map(name -> Parameter.of("iv " + name, Parameter.Role.SHAPE, 0)),
                            regression.names.stream().map(name -> Parameter.of("ar " + name, Parameter.Role.SHAPE, 0)))
                    .flatMap(part -> part)
                    .toList();
        }

        @Override
        public double[][] factor(double[] parameters) {
            return regress(parameters, diagonal(parameters, j -> parameters[0]));
        }

        @Override
        public double[][] factorDerivative(double[] parameters, int parameter) {
            int split = innovations.names.size();
            if (parameter < split) {
                return regress(
                        parameters,
                        diagonal(
                                parameters,
                                j -> parameter == 0 ? 1 : parameters[0] * innovations.columns[parameter][j] / 2));
            }
            double[][] factor = factor(parameters);
            double[][] change = new double[factor.length][factor.length];
            for (int pair = 0; pair < later.length; pair++) {
                Vectors.add(
                        change[later[pair]],
                        step() * regression.columns[parameter - split][pair],
                        factor[earlier[pair]]);
            }
            return regress(parameters, change);
        }

        @Override
        public Map<String, Double> report(double[] parameters, double multiple) {
            int split = innovations.names.size();
            double[] logVariances = Arrays.copyOf(parameters, split);
            logVariances[0] = 2 * Math.log(Math.abs(multiple * unit * parameters[0]));
            Map<String, Double> report = new LinkedHashMap<>();
            IntStream.range(0, regression.names.size())
                    .forEach(j -> report.put(
                            "ar " + regression.names.get(j),
                            step()
                                    * Vectors.dot(
                                            regression.toUser[j],
                                            Arrays.copyOfRange(parameters, split, parameters.length))));
            IntStream.range(0, split)
                    .forEach(j -> report.put(
                            "iv " + innovations.names.get(j), Vectors.dot(innovations.toUser[j], logVariances)));
            return report;
        }

        /** The regression coefficient that counts as large: the more predecessors, the smaller. */
        private double step() {
            return Math.sqrt(
                    (double) innovations.columns[0].length / (2 * later.length + innovations.columns[0].length));
        }

        private double[][] diagonal(double[] parameters, IntToDoubleFunction multiple) {
            double[][] matrix = new double[innovations.columns[0].length][innovations.columns[0].length];
            for (int j = 0; j < matrix.length; j++) {
                matrix[j][j] =
                        unit * multiple.applyAsDouble(j) * Math.exp(innovations.predict(j, parameters, 0, 1) / 2);
            }
            return matrix;
        }

        /** Multiplies in place by the inverse of T; the pairs come in order of their later member. */
        private double[][] regress(double[] parameters, double[][] matrix) {
            for (int pair = 0; pair < later.length; pair++) {
                Vectors.add(
                        matrix[later[pair]],
                        step() * regression.predict(pair, parameters, innovations.names.size(), 0),
                        matrix[earlier[pair]]);
            }
            return matrix;
        }
    }
}
