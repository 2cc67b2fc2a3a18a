package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jars, in processes of their own. */
class PackagingIT {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final List<String> FIT =
            List.of("fit", "examples/salamander.csv", "--formula", Fixtures.BY_CROSS, "--family", "binomial");

    /** The jars on this JVM's class path whose names start with one of the prefixes. */
    static String jars(String... prefixes) {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(jar ->
                        Stream.of(prefixes).anyMatch(Path.of(jar).getFileName().toString()::startsWith))
                .collect(Collectors.joining(File.pathSeparator));
    }

    private static Run java(List<String> launch, List<String> arguments) throws IOException, InterruptedException {
        return Run.process(Stream.of(List.of(JAVA), launch, arguments)
                .flatMap(List::stream)
                .toList());
    }

    @Test
    void theRunnableJarHasEveryProvider() throws IOException, InterruptedException {
        assertThat(java(List.of("-jar", "cli/target/dusky.jar"), List.of("methods")))
                .isEqualTo(Run.of("methods"));
    }

    @Test
    void theDefaultLocaleChangesNothing() throws IOException, InterruptedException {
        assertThat(java(List.of("-Duser.language=tr", "-Duser.country=TR", "-jar", "cli/target/dusky.jar"), FIT)
                        .out())
                .contains("-209.28", "conditional link");
    }

    @Test
    void theModulesWorkOnTheModulePath(@TempDir Path folder) throws IOException, InterruptedException {
        String path = jars(
                "dusky-",
                "commons-math",
                "commons-rng",
                "ejml",
                "slf4j",
                "jspecify",
                "logback",
                "picocli",
                "guice",
                "guava",
                "failureaccess",
                "jakarta",
                "aopalliance",
                "jackson-",
                "fastcsv",
                "freemarker",
                "junit-jupiter-api",
                "junit-platform-commons",
                "opentest4j",
                "apiguardian",
                "assertj",
                "byte-buddy",
                "aircompressor",
                "commons-compress",
                "commons-io",
                "commons-codec",
                "commons-lang3");
        Run run = java(
                List.of("-p", path, "--add-modules", "ALL-MODULE-PATH", "-m", "dev.dusky.cli/dev.dusky.cli.Main"), FIT);
        assertThat(run.out()).as(run.err()).contains("-209.28");
        Run sheet = java(
                List.of("-p", path, "--add-modules", "ALL-MODULE-PATH", "-m", "dev.dusky.cli/dev.dusky.cli.Main"),
                fitOfWorkbook(folder));
        assertThat(sheet.out()).as(sheet.err()).contains("-209.28");
        Run page = java(
                List.of("-p", path, "--add-modules", "ALL-MODULE-PATH", "-m", "dev.dusky.cli/dev.dusky.cli.Main"),
                fitWithReport(folder.resolve("page.html")));
        assertThat(folder.resolve("page.html")).as(page.err()).content().contains("209.28", "<svg");
        Run parquet = java(
                List.of("-p", path, "--add-modules", "ALL-MODULE-PATH", "-m", "dev.dusky.cli/dev.dusky.cli.Main"),
                fitOfSample("series-spark-v2.parquet", "x ~ flag + (1|g)"));
        assertThat(parquet.out()).as(parquet.err()).contains("flag");
    }

    @Test
    void theRunnableJarLoadsItsOtherFormatsOnlyForSuchAFile() throws IOException, InterruptedException {
        List<String> launch = List.of("-verbose:class", "-jar", "cli/target/dusky.jar");
        assertThat(java(launch, FIT).out()).contains("-209.28").doesNotContain("dusky.formats", "airlift");
        Run run = java(launch, fitOfSample("trial.sav", StatisticalFilesTest.FORMULA));
        assertThat(run.out()).contains("dusky.formats", "drug").doesNotContain("airlift");
        assertThat(run.err()).isEmpty();
        assertThat(java(launch, fitOfSample("series-polars-zstd.parquet", "x ~ flag + (1|g)"))
                        .out())
                .contains("airlift", "flagTRUE");
    }

    @Test
    void theRunnableJarWarnsOnlyOfPartlyLabelledColumnsThatAreUsed() throws IOException, InterruptedException {
        Run run = java(List.of("-jar", "cli/target/dusky.jar"), fitOfSample("values.sav", "size ~ scale + (1|word)"));
        assertThat(run.err()).containsOnlyOnce("0 = never, 10 = always").doesNotContain("stray", "twice");
    }

    @Test
    void theRunnableJarLoadsItsSpreadsheetReaderOnlyForAWorkbook(@TempDir Path folder)
            throws IOException, InterruptedException {
        List<String> launch = List.of("-verbose:class", "-jar", "cli/target/dusky.jar");
        assertThat(java(launch, FIT).out()).contains("-209.28").doesNotContain("dusky.io.Workbook", "commons.compress");
        assertThat(java(launch, fitOfWorkbook(folder)).out()).contains("-209.28", "dusky.io.Workbook");
    }

    @Test
    void theRunnableJarLoadsItsTemplatesOnlyForAPage(@TempDir Path folder) throws IOException, InterruptedException {
        List<String> launch = List.of("-verbose:class", "-jar", "cli/target/dusky.jar");
        assertThat(java(launch, FIT).out()).contains("-209.28").doesNotContain("freemarker", "dusky.report.html");
        Run run = java(launch, fitWithReport(folder.resolve("page.html")));
        assertThat(run.out()).contains("freemarker");
        assertThat(run.err()).isEmpty();
        assertThat(folder.resolve("page.html")).content().contains("209.28", "<svg");
    }

    private static List<String> fitOfSample(String file, String formula) {
        String path = StatisticalFilesTest.FILES.resolve(file).toAbsolutePath().toString();
        return List.of("fit", path, "--formula", formula, "--family", "gaussian");
    }

    private static List<String> fitWithReport(Path page) {
        return Stream.concat(FIT.stream(), Stream.of("--report", page.toString()))
                .toList();
    }

    private static List<String> fitOfWorkbook(Path folder) throws IOException {
        Path file = RealFilesTest.workbook(folder.resolve("data.xlsx"), Files.readString(Fixtures.SALAMANDER));
        return List.of("fit", file.toString(), "--sheet", "2", "--formula", Fixtures.BY_CROSS, "--family", "binomial");
    }
}
