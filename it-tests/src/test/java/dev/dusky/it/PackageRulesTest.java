package dev.dusky.it;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The rules that keep the packages apart. */
class PackageRulesTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.dusky");

    /**
     * The first release fixed the cycles through the core's API: {@code InputException} lies beside {@code Analysis},
     * so whatever the one calls and throws the other closes a loop.
     */
    private static final DescribedPredicate<JavaClass> RELEASED = JavaClass.Predicates.resideInAnyPackage(
            "dev.dusky", "dev.dusky.data", "dev.dusky.design", "dev.dusky.fit", "dev.dusky.spi");

    @Test
    void noCycleAvoidsTheReleasedApi() {
        slices().matching("dev.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(RELEASED, DescribedPredicate.alwaysTrue())
                .check(PRODUCT);
    }

    /**
     * Each front end spells a setting in its own way. One warning, which is saved as text with the fit, cannot wait.
     */
    @Test
    void noLibraryMessageNamesAFlag() throws IOException {
        for (String module :
                ModuleRulesTest.modules().filter(name -> !name.equals("cli")).toList()) {
            for (Path file : ModuleRulesTest.files(Fixtures.ROOT.resolve(module).resolve("src/main/java"))) {
                assertThat(Files.readAllLines(file))
                        .as(file.toString())
                        .filteredOn(line -> !file.endsWith("PredictorChecks.java"))
                        .noneMatch(Pattern.compile("\"(.* )?--[a-z]{2}").asPredicate());
            }
        }
    }
}
