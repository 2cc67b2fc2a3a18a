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
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Study;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark in this JVM gives exactly what threads give. */
class LocalModeTest {
    private static final AtomicInteger ARRIVALS = new AtomicInteger();
    private static SparkSession session;

    @BeforeAll
    static void start() {
        session = Samples.session();
    }

    @AfterAll
    static void stop() throws IOException {
        session.close();
    }

    private static Dataset<Row> csv(Path file) {
        return session.read().option("header", true).csv(file.toString());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7})
    void theBootstrapIsTheSameInAnyPartitions(int partitions) {
        Fit fit = Samples.analysis().fit(Samples.salamander());
        assertThat(Intervals.bootstrap(fit, 0.9, 30, 4, DuskySpark.runner(session, partitions))
                        .intervals())
                .isEqualTo(Intervals.bootstrap(fit, 0.9, 30, 4, Samples.THREADS).intervals());
    }

    @Test
    void aStudyIsTheSameAfterEveryTaskIsRetried() {
        Simulator simulator = Simulator.from(Samples.analysis().fit(Samples.salamander()));
        ReplicateRunner faulty = new ReplicateRunner() {
            @Override
            public <T extends Serializable> List<T> run(Task<T> task, int count) {
                return DuskySpark.runner(session, 4).run(new FailingOnce<>(task), count);
            }
        };
        Function<ReplicateRunner, List<String>> study =
                runner -> Samples.lines(Study.run(simulator, List.of("laplace", "pql-reml"), Map.of(), 12, 4, runner)
                        .summary());
        assertThat(study.apply(faulty)).isEqualTo(study.apply(Samples.THREADS));
        assertThat(ARRIVALS).as("the times that the design was unpacked").hasValue(1);
    }

    @Test
    void aPedigreeGoesWithTheDesign() {
        Table herd = Tables.read(Path.of("../examples/herd.csv"));
        Fit fit = Dusky.formula("weight ~ 1 + " + "(1|animal)")
                .relationship("animal", Relationship.ofPedigree(herd))
                .fit(herd);
        assertThat(Intervals.bootstrap(fit, 0.9, 6, 1, DuskySpark.runner(session, 2))
                        .intervals())
                .isEqualTo(Intervals.bootstrap(fit, 0.9, 6, 1, Samples.THREADS).intervals());
    }

    @Test
    void fitsByGroupAreTheLocalOnesHoweverTheRowsLie() {
        Table local = GroupFits.of(
                Samples.analysis(), Samples.salamander(), List.of("experiment", "season"), Samples.THREADS);
        Dataset<Row> fits = DuskySpark.fitBy(
                csv(Samples.SALAMANDER).repartition(5), List.of("experiment", "season"), Samples.analysis());
        assertThat(fits.columns()).containsExactlyElementsOf(local.columnNames());
        assertThat(Samples.lines(fits.collectAsList())).containsExactlyInAnyOrderElementsOf(Samples.lines(local));
    }

    @Test
    void aGroupThatCannotBeFittedGivesItsReasonAndTheJobGoesOn(@TempDir Path folder) throws IOException {
        // 007 and 7 are two levels, and the last key is missing in two ways.
        Path file = Files.writeString(
                folder.resolve("rows.csv"),
                "group,id.number,y\na,007,1\na,007,2\na,7,4\na,7,7\nb,1,1\nb,1,2\nNA,1,1\nNA,1,3\n,2,8\n,2,9\n");
        Analysis analysis = Dusky.formula("y ~ (1|id.number)");
        List<String> lines = Samples.lines(
                DuskySpark.fitBy(csv(file), List.of("group"), analysis).collectAsList());
        assertThat(lines)
                .containsExactlyInAnyOrderElementsOf(
                        Samples.lines(GroupFits.of(analysis, Tables.read(file), List.of("group"), Samples.THREADS)));
        assertThat(lines)
                .filteredOn(line -> line.contains("failure"))
                .singleElement()
                .asString()
                .startsWith("b|")
                .contains("one level");
        assertThatThrownBy(() -> DuskySpark.fitBy(csv(file), List.of("groop"), analysis))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'group'");
    }

    private record FailingOnce<T extends Serializable>(ReplicateRunner.Task<T> task)
            implements ReplicateRunner.Task<T> {
        @Override
        public T run(int replicate) {
            T result = task.run(replicate);
            if (TaskContext.get().attemptNumber() == 0) {
                throw new IllegalStateException("A first attempt.");
            }
            return result;
        }

        private Object readResolve() {
            ARRIVALS.incrementAndGet();
            return this;
        }
    }
}
