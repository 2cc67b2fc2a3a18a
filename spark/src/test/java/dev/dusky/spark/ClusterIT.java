package dev.dusky.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.design.Relationship;
import dev.dusky.inference.GroupFits;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Study;
import dev.dusky.io.Tables;
import dev.dusky.spi.Estimator;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.SparkSession;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar, submitted to real processes, gives exactly what threads give. */
class ClusterIT {
    @TempDir
    private static Path folder;

    private static Cluster cluster;

    @BeforeAll
    static void start() throws IOException, InterruptedException {
        cluster = new Cluster(folder);
        cluster.startWorkers();
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    private static Path plugin() throws IOException {
        Path jar = folder.resolve("plugin.jar");
        String entry = FatalEstimator.class.getName().replace('.', '/') + ".class";
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
            out.putNextEntry(new ZipEntry(entry));
            Files.copy(Path.of("target/test-classes", entry), out);
            out.putNextEntry(new ZipEntry("META-INF/services/" + Estimator.class.getName()));
            out.write(FatalEstimator.class.getName().getBytes(StandardCharsets.UTF_8));
        }
        return jar;
    }

    @Test
    void aPluginsStudySurvivesTheLossOfAnExecutor() throws IOException, InterruptedException {
        Path marker = folder.resolve("lost");
        Cluster.Outcome job = cluster.submit(
                List.of("--jars", plugin().toString(), "--conf", "spark.executorEnv.FATAL_MARKER=" + marker),
                "study",
                Samples.SALAMANDER.toString(),
                "--formula",
                Samples.FORMULA,
                "--family",
                "binomial",
                "--methods",
                "fatal",
                "--replicates",
                "60",
                "--seed",
                "3",
                "--output",
                "study");
        assertThat(job.status()).as(job.log()).isZero();
        assertThat(marker).exists();
        assertThat(job.log()).contains("Lost executor");
        Study local = Study.run(
                Simulator.from(Samples.analysis().fit(Samples.salamander())),
                List.of("laplace"),
                Map.of(),
                60,
                3,
                Samples.THREADS);
        assertThat(Samples.written(folder.resolve("study")))
                .isEqualTo(Samples.lines(local.summary()).stream()
                        .map(line -> line.replace("laplace", "fatal"))
                        .toList());
    }

    @Test
    void parquetIsFittedByGroup() throws IOException, InterruptedException {
        try (SparkSession session = Samples.session()) {
            session.read()
                    .option("header", true)
                    .option("inferSchema", true)
                    .csv(Samples.SALAMANDER.toString())
                    .repartition(3)
                    .write()
                    .parquet(folder.resolve("data.parquet").toString());
        }
        Cluster.Outcome job = cluster.submit(
                List.of("--conf", "spark.serializer=" + KryoSerializer.class.getName()),
                "fit",
                "data.parquet",
                "--by",
                "experiment",
                "--formula",
                Samples.FORMULA,
                "--family",
                "binomial",
                "--output",
                "fits");
        assertThat(job.status()).as(job.log()).isZero();
        assertThat(Samples.written(folder.resolve("fits")))
                .containsExactlyInAnyOrderElementsOf(Samples.lines(GroupFits.of(
                        Samples.analysis(), Samples.salamander(), List.of("experiment"), Samples.THREADS)));
    }

    /** The workbook's reader uses libraries of the jar and of Spark, which only a real submission tries. */
    @Test
    void aPedigreeInAWorkbookReachesTheExecutors() throws IOException, InterruptedException {
        Path file = Samples.SALAMANDER.resolveSibling("herd.csv");
        List<String> lines = Files.readAllLines(file);
        try (OutputStream out = Files.newOutputStream(folder.resolve("pedigree.xlsx"));
                Workbook book = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("pedigree");
            for (int row = 0; row < lines.size(); row++) {
                for (int column = 0; column < 3; column++) {
                    sheet.value(row, column, lines.get(row).split(",")[column]);
                }
            }
        }
        String formula = "weight ~ (1|animal)";
        Cluster.Outcome job = cluster.submit(
                List.of(),
                "fit",
                file.toString(),
                "--by",
                "sex",
                "--formula",
                formula,
                "--pedigree",
                "animal=pedigree.xlsx",
                "--output",
                "related");
        assertThat(job.status()).as(job.log()).isZero();
        Table herd = Tables.read(file);
        Analysis analysis = Dusky.formula(formula).relationship("animal", Relationship.ofPedigree(herd));
        assertThat(Samples.written(folder.resolve("related")))
                .noneMatch(line -> line.contains("failure"))
                .containsExactlyInAnyOrderElementsOf(
                        Samples.lines(GroupFits.of(analysis, herd, List.of("sex"), Samples.THREADS)));
    }

    @Test
    void badUsageGivesOneMessageAndStatusTwo() throws IOException, InterruptedException {
        Cluster.Outcome job =
                cluster.submit(List.of(), "bootstrap", "data.csv", "--formula", "y ~ (1|g)", "--family", "binomal");
        assertThat(job.status()).isEqualTo(2);
        assertThat(job.log()).contains("dusky: ", "'binomial'").doesNotContain("\tat ");
    }

    @Test
    void theJarHoldsNothingThatSparkHas() throws IOException {
        try (JarFile jar = new JarFile("target/dusky-spark.jar")) {
            assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .noneMatch(name -> name.matches("(com/|org/apache/|org/slf4j/|ch/qos/|scala/).*"));
        }
    }
}
