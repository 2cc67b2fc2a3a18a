package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Relationship;
import dev.dusky.fit.Fit;
import dev.dusky.numerics.linear.Matrices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RelationshipTest {
    private static final int ANIMALS = 80;
    private static final List<String> NAMES =
            IntStream.rangeClosed(1, ANIMALS).mapToObj(Integer::toString).toList();

    /** A closed herd, and so an inbred one; the trial's subjects are its animals. Zero is an unknown parent. */
    private static int parent(int animal, int which) {
        return animal <= 6 || (which == 1 && animal % 7 == 0) ? 0 : animal - 1 - (animal * (3 + 2 * which) + which) % 6;
    }

    private static Table pedigree() {
        int[] youngestFirst =
                IntStream.range(0, ANIMALS - 3).map(i -> ANIMALS - i).toArray();
        return Table.of(
                Column.numeric(
                        "id", Arrays.stream(youngestFirst).asDoubleStream().toArray()),
                Column.numeric(
                        "dam",
                        Arrays.stream(youngestFirst)
                                .mapToDouble(animal -> parent(animal, 0))
                                .toArray()),
                Column.numeric(
                        "sire",
                        Arrays.stream(youngestFirst)
                                .mapToDouble(animal -> parent(animal, 1))
                                .toArray()));
    }

    /** The tabular method, which shares nothing with the product's sparse inverse. */
    private static double[][] tabular() {
        double[][] a = new double[ANIMALS + 1][ANIMALS + 1];
        for (int i = 1; i <= ANIMALS; i++) {
            for (int j = 1; j < i; j++) {
                a[i][j] = (a[j][parent(i, 0)] + a[j][parent(i, 1)]) / 2;
                a[j][i] = a[i][j];
            }
            a[i][i] = 1 + a[parent(i, 0)][parent(i, 1)] / 2;
        }
        return Matrices.select(a, IntStream.rangeClosed(1, ANIMALS).toArray());
    }

    private static Table data() {
        return Fixtures.trial()
                .select(IntStream.range(24, 320).filter(row -> row % 4 < 2).toArray());
    }

    private static double denseLogLikelihood(
            Table data, double[][] relationship, double mean, double[][] g, double residual) {
        double[] subject = data.column("subject").numbers();
        double[] x = data.column("x").numbers();
        RealMatrix v = MatrixUtils.createRealIdentityMatrix(x.length).scalarMultiply(residual);
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < x.length; j++) {
                v.addToEntry(
                        i,
                        j,
                        relationship[(int) subject[i] - 1][(int) subject[j] - 1]
                                * (g[0][0] + g[0][1] * (x[i] + x[j]) + g[1][1] * x[i] * x[j]));
            }
        }
        RealVector r =
                MatrixUtils.createRealVector(data.column("normal").numbers()).mapSubtract(mean);
        LUDecomposition lu = new LUDecomposition(v);
        return -(x.length * Math.log(2 * Math.PI)
                        + Math.log(lu.getDeterminant())
                        + r.dotProduct(lu.getSolver().solve(r)))
                / 2;
    }

    private static void assertMaximisesDenseLikelihood(Relationship relationship, double[][] matrix) {
        Table data = data();
        Fit fit = Dusky.formula("normal ~ 1 + (x|subject)")
                .method("laplace")
                .relationship("subject", relationship)
                .fit(data);
        double[][] covariance = fit.randomEffects().get(0).covariance();
        DoubleUnaryOperator atMultiple = multiple -> denseLogLikelihood(
                data,
                matrix,
                Fixtures.estimates(fit)[0],
                Matrices.sum(covariance, multiple - 1, covariance),
                fit.dispersion().orElseThrow());
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(atMultiple.applyAsDouble(1), within(1e-4));
        assertThat(atMultiple.applyAsDouble(1))
                .isGreaterThan(atMultiple.applyAsDouble(0.99))
                .isGreaterThan(atMultiple.applyAsDouble(1.01));
    }

    @Test
    void anInbredPedigreeInAnyOrderGivesTheDenseLikelihood() {
        assertThat(tabular()[ANIMALS - 1][ANIMALS - 1]).isGreaterThan(1.1);
        assertMaximisesDenseLikelihood(Relationship.ofPedigree(pedigree()), tabular());
    }

    @Test
    void aSingularMatrixIsAccepted() {
        int[] clones =
                IntStream.range(0, ANIMALS).map(animal -> animal - animal % 2).toArray();
        double[][] singular = Matrices.select(tabular(), clones);
        assertMaximisesDenseLikelihood(Relationship.of(NAMES, singular), singular);
    }

    @ParameterizedTest
    @CsvSource({"cox, 'Surv(time, status)', laplace", "poisson, count, pql-reml", "ordinal, grade, laplace"})
    void everyFileFormGivesThePedigreesFit(String family, String response, String method, @TempDir Path folder)
            throws IOException {
        double[][] matrix = tabular();
        double[][] inverse =
                MatrixUtils.inverse(MatrixUtils.createRealMatrix(matrix)).getData();
        Path dense = Files.write(
                folder.resolve("dense.csv"),
                Stream.concat(
                                Stream.of("," + String.join(",", NAMES)),
                                IntStream.range(0, ANIMALS)
                                        .mapToObj(i -> NAMES.get(i)
                                                + Arrays.stream(matrix[i])
                                                        .mapToObj(value -> "," + value)
                                                        .collect(Collectors.joining())))
                        .toList());
        Path sparse = Files.write(
                folder.resolve("sparse.txt"),
                IntStream.range(0, ANIMALS * ANIMALS)
                        .filter(at ->
                                at / ANIMALS <= at % ANIMALS && Math.abs(inverse[at / ANIMALS][at % ANIMALS]) > 1e-9)
                        .mapToObj(at -> NAMES.get(at / ANIMALS) + " " + NAMES.get(at % ANIMALS) + " "
                                + inverse[at / ANIMALS][at % ANIMALS])
                        .toList());
        Table whole = Fixtures.with(
                pedigree()
                        .select(IntStream.range(0, ANIMALS)
                                .map(row -> Math.min(row, ANIMALS - 4))
                                .toArray()),
                Column.numeric(
                        "id",
                        IntStream.range(0, ANIMALS)
                                .mapToDouble(row -> ANIMALS - row)
                                .toArray()));
        String formula = response + " ~ x + (1|subject) + (1|rater)";
        double[] expected = Fixtures.variances(Dusky.formula(formula)
                .family(family)
                .method(method)
                .relationship(
                        "subject",
                        Relationship.ofPedigree(
                                Table.of(whole.column("id"), whole.column("dam"), whole.column("sire"))))
                .fit(Fixtures.trial()));
        for (List<String> flags : List.of(
                List.of("--relationship", "subject=" + dense),
                List.of("--relationship-inverse", "subject=" + sparse))) {
            JsonNode fit = Run.of(
                            "fit",
                            Fixtures.TRIAL.toString(),
                            "--formula",
                            formula,
                            "--family",
                            family,
                            "--method",
                            method,
                            "--format",
                            "json",
                            flags.get(0),
                            flags.get(1))
                    .json();
            assertThat(fit.at("/randomEffects/0/covariance/0/0").doubleValue())
                    .isCloseTo(expected[0], within(1e-5))
                    .isPositive();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            --relationship;         ,a,b,c/a,1,.5,0/b,.4,1,0/c,0,0,1;    not symmetric: it has 0.5 for 'a' and 'b'
            --relationship;         ,a,b,c/a,1,0,0/b,0,1,2/c,0,2,1;      not positive semi-definite
            --relationship;         ,a,b/a,1,0/b,0,1;                    'c' of 'g', in row 3, is absent
            --relationship;         ,a,b,c/a,1,0,0/b,0,x,0/c,0,0,1;      for level 'b', holds 'x'
            --relationship;         i,j,v/a,a,1/b,b,1/a,c,.2;            on the diagonal for level 'c'
            --relationship;         i,j,v/a,a,1/b,b,1/c,c,1/a,b,.2/a,b,.3; 'a' and 'b' twice
            --relationship-inverse; i,j,v/a,a,1/b,b,1/c,c,1/b,c,3;       not positive definite
            --pedigree;             id,dam,sire/a,c,0/b,a,0/c,b,0;       is its own ancestor
            --pedigree;             id,dam,sire/a,0,0/b,a,0/b,c,0;       gives 'b' other parents in row 3
            --pedigree;             id,dam,sire/a,NA,NA/b,a,NA;          'c' of 'g', in row 3, is absent
            """)
    void badFilesNameTheOffendingLevel(String flag, String content, String cause, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(folder.resolve("related.csv"), content.replace('/', '\n'));
        Run run = Run.withInput("y,g\n1,a\n2,b\n4,c\n3,a\n", "fit", "-", "--formula", "y ~ (1|g)", flag, "g=" + file);
        assertThat(run.err()).contains(cause);
        assertThat(run.status()).isEqualTo(2);
    }
}
