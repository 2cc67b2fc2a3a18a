package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Builds a project with Maven as a user would, outside the checkout. Its local repository is a scratch one that holds
 * this build's jars and links to the rest of the user's, so no Dusky artifact is installed and little is downloaded.
 */
final class OutsideBuild {
    private OutsideBuild() {}

    /** Copies a project of the checkout into a scratch folder, runs it to a phase, and returns its target folder. */
    static Path run(String project, String phase, Path scratch) throws IOException, InterruptedException {
        Path copy = scratch.resolve("project");
        Path source = Fixtures.ROOT.resolve(project);
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(file -> !file.startsWith(source.resolve("target")))
                    .toList()) {
                copy(file, copy.resolve(source.relativize(file)));
            }
        }
        Path repository = scratch.resolve("repository");
        stage(repository.resolve("dev/dusky"));
        List<Path> links = new ArrayList<>();
        try {
            link(Path.of(System.getProperty("local.repository")), repository, links);
            Run run = Run.process(List.of(
                    "env",
                    "MAVEN_OPTS=" + System.getenv().getOrDefault("MAVEN_OPTS", "") + " -XX:TieredStopAtLevel=1",
                    Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                    "-B",
                    "-ntp",
                    "-Dmaven.repo.local=" + repository,
                    "-f",
                    copy.resolve("pom.xml").toString(),
                    phase));
            assertThat(run.status()).as("%s%s", run.out(), run.err()).isZero();
            assertThat(run.out()).containsPattern("Tests run: [1-9]\\d*, Failures: 0, Errors: 0, Skipped: 0\\R");
        } finally {
            for (Path link : links) {
                Files.delete(link);
            }
        }
        return copy.resolve("target");
    }

    private static void stage(Path group) throws IOException {
        String version = Dusky.version();
        copy(
                Fixtures.ROOT.resolve("pom.xml"),
                group.resolve(Path.of("dusky-parent", version, "dusky-parent-" + version + ".pom")));
        copy(
                Fixtures.ROOT.resolve("bom/pom.xml"),
                group.resolve(Path.of("dusky-bom", version, "dusky-bom-" + version + ".pom")));
        for (String module : ModuleRulesTest.modules().toList()) {
            String name = "dusky-" + module + "-" + version;
            Path folder = group.resolve("dusky-" + module).resolve(version);
            copy(Fixtures.ROOT.resolve(Path.of(module, "pom.xml")), folder.resolve(name + ".pom"));
            copy(Fixtures.ROOT.resolve(Path.of(module, "target", name + ".jar")), folder.resolve(name + ".jar"));
        }
    }

    /** Links every entry that the scratch repository lacks, and so never Dusky's own group. */
    private static void link(Path from, Path to, List<Path> links) throws IOException {
        try (Stream<Path> entries = Files.list(from)) {
            for (Path entry : entries.toList()) {
                Path twin = to.resolve(entry.getFileName());
                if (!Files.exists(twin)) {
                    links.add(Files.createSymbolicLink(twin, entry));
                } else if (twin.endsWith("dev")) {
                    link(entry, twin, links);
                }
            }
        }
    }

    private static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to.getParent());
        Files.copy(from, to);
    }
}
