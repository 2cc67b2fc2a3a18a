package dev.dusky.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.design.Relationship;
import dev.dusky.fit.Fit;
import dev.dusky.inference.GroupFits;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Study;
import dev.dusky.io.Relationships;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The submitted job reads pedigrees, relationships and members, and fits what the library fits with them. */
class RelatedLevelsTest {
    private static final Path HERD = Samples.SALAMANDER.resolveSibling("herd.csv");
    private static final Path TRIAL = Samples.SALAMANDER.resolveSibling("trial.csv");
    private static final Path LINKS = Samples.SALAMANDER.resolveSibling("clinic-links.csv");
    private static final Path ANIMALS = Samples.SALAMANDER.resolveSibling("salamander-animals.csv");

    @TempDir
    private Path folder;

    private List<String> run(String command, Path data, String formula, String... flags) throws IOException {
        Path output = folder.resolve("out");
        Samples.session();
        Job.run(Stream.concat(
                        Stream.of(command, data.toString(), "--formula", formula, "--output", output.toString()),
                        Stream.of(flags))
                .toArray(String[]::new));
        return Samples.written(output);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBootstrapTakesAPedigree(boolean asParquet) throws IOException {
        Path pedigree = asParquet ? folder.resolve("pedigree.parquet") : HERD;
        if (asParquet) {
            SparkSession session = Samples.session();
            session.read().option("header", true).csv(HERD.toString()).write().parquet(pedigree.toString());
        }
        Table herd = Tables.read(HERD);
        Fit fit = Dusky.formula("weight ~ (1|animal)")
                .relationship("animal", Relationship.ofPedigree(herd))
                .fit(herd);
        assertThat(run("bootstrap", HERD, fit.formula(), "--pedigree", "animal=" + pedigree, "--replicates", "4"))
                .isEqualTo(Intervals.bootstrap(fit, 0.95, 4, 1, Samples.THREADS).intervals().stream()
                        .map(interval -> interval.name() + "|" + interval.estimate() + "|" + interval.lower() + "|"
                                + interval.upper() + "|0.0")
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void fitsByGroupTakeAMatrixOrItsInverse(boolean inverse) throws IOException {
        Relationship links = Relationships.read(LINKS);
        String formula = "score ~ arm + (1|clinic)";
        Analysis analysis = Dusky.formula(formula).relationship("clinic", inverse ? links.inverted() : links);
        String flag = inverse ? "--relationship-inverse" : "--relationship";
        assertThat(run("fit", TRIAL, formula, "--by", "visit", flag, "clinic=" + LINKS))
                .noneMatch(line -> line.contains("failure"))
                .containsExactlyInAnyOrderElementsOf(
                        Samples.lines(GroupFits.of(analysis, Tables.read(TRIAL), List.of("visit"), Samples.THREADS)));
    }

    @Test
    void aStudyTakesMembers() throws IOException {
        String formula = "mate ~ 1 + mcd(female + male | block, ar = ~ 1, iv = ~ 1)";
        Analysis analysis = Dusky.formula(formula).family("binomial").members("block", Tables.read(ANIMALS));
        Simulator simulator = Simulator.from(analysis.method("laplace").fit(Samples.salamander()));
        assertThat(run(
                        "study",
                        Samples.SALAMANDER,
                        formula,
                        "--family",
                        "binomial",
                        "--members",
                        "block=" + ANIMALS,
                        "--methods",
                        "laplace",
                        "--replicates",
                        "2"))
                .isEqualTo(Samples.lines(Study.run(simulator, List.of("laplace"), Map.of(), 2, 1, Samples.THREADS)
                        .summary()));
    }

    @ParameterizedTest
    @CsvSource(quoteCharacter = '"', textBlock = """
            --pedigree,     animal=absent.csv,     There is no file 'absent.csv'.
            --pedigree,     animal=target,         'target' is a folder
            --pedigree,     animal=,               Cannot read ''
            --members,      herd.csv,              --members takes NAME=VALUE
            --pedigree,     cow=herd.csv,          There is no group 'cow'
            --relationship, animal=links.parquet,  cannot be read from Parquet
            --level,        95,                    between 0 and 1
            """)
    void badInputIsNamed(String flag, String value, String cause) {
        assertThatThrownBy(() -> run("bootstrap", HERD, "weight ~ (1|animal)", flag, value))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @AfterAll
    static void stop() throws IOException {
        Samples.session().close();
    }
}
