package dev.dusky.it.benchmark;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.design.Relationship;
import dev.dusky.io.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A model to time, with its data's name. */
public enum Workload {
    SLEEPSTUDY("gaussian", "Reaction ~ Days + (Days|Subject)"),
    SALAMANDER("binomial", "mate ~ 0 + cross + (1|female) + (1|male)"),
    GROUSETICKS("poisson", "TICKS ~ factor(YEAR) + scale(HEIGHT) + (1|BROOD) + (1|INDEX) + (1|LOCATION)"),
    CONTRACEPTION("binomial", "use ~ age + I(age^2) + urban + livch + (urban|district)"),
    VERBAGG("binomial", "r2 ~ Anger + Gender + btype + situ + (1|id) + (1|item)"),
    INSTEVAL("gaussian", "y ~ service + (1|s) + (1|d) + (1|dept)"),
    NESTED_100K("binomial", "y ~ x1 + x2 + arm + (1|patient) + (1|clinic)"),
    CROSSED_50K("binomial", "y ~ x1 + x2 + arm + (1|user) + (1|item)"),
    NESTED_1M("binomial", "y ~ x1 + x2 + arm + (1|patient) + (1|clinic)"),
    CROSSED_1M("binomial", "y ~ x1 + x2 + arm + (1|user) + (1|item)"),
    FRAILTY_100K("cox", "Surv(time, status) ~ x1 + x2 + (1|clinic)"),
    ANIMALS_50K("gaussian", "weight ~ 1 + (1|id)"),
    HIERARCHICAL_100K("binomial", "y ~ arm + (1|clinic)"),
    INFLATED_50K("nbinom2", "y ~ x1 + x2 + arm + (1|site)"),
    REPEATED_1K("gaussian", "y ~ arm * visit"),
    WIDE_50K("binomial", "y ~ x1 + x2 + arm + store + (1|customer)"),
    WIDE_500K("binomial", WIDE_50K.formula),
    MAXIMAL("gaussian", "y ~ a * b * c + (a * b * c|subject) + (a * b * c|item)"),
    RATINGS_EP("ratings", "ep", "y ~ x + (1|user) + (1|item)"),
    RATINGS_EXACT("ratings", "exact", RATINGS_EP.formula),
    RATINGS_10X_EXACT("ratings-10x", "exact", RATINGS_EP.formula),
    CROSSED_1M_EP("crossed-1m", "ep", CROSSED_1M.formula);
    static final Path DATA = Path.of("it-tests/target/benchmark-data");
    final String family;
    final String formula;

    private final String data;

    /** A method that goes beyond the peers' Laplace approximation, so that the log-likelihoods do not compare. */
    final Optional<String> refinement;

    Workload(String family, String formula) {
        this.family = family;
        this.formula = formula;
        data = label();
        refinement = Optional.empty();
    }

    /** A binary response by another method than the default. */
    Workload(String data, String method, String formula) {
        family = "binomial";
        this.formula = formula;
        this.data = data;
        refinement = Optional.of(method);
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Path file() {
        return DATA.resolve(data + ".csv");
    }
    /** Too quick to time one by one. */
    boolean isSmall() {
        return compareTo(INSTEVAL) < 0;
    }

    String zeroInflation() {
        return this == INFLATED_50K ? "~ x1 + (1|site)" : "~ 0";
    }

    /** glmmTMB writes a residual structure as a random term with no residual beside it. */
    String peerFormula() {
        return this == REPEATED_1K ? formula + " + us(0 + visit|subject)" : formula;
    }

    String peerDispersion() {
        return this == REPEATED_1K ? "~ 0" : "~ 1";
    }

    /** What the command line needs beside the formula and the family, for a workload that has a peer. */
    List<String> flags() {
        return switch (this) {
            case INFLATED_50K -> List.of("--zero-inflation", zeroInflation());
            case REPEATED_1K -> List.of("--residual", "us(visit|subject)", "--df", "kenward-roger");
            default -> refinement.map(method -> List.of("--method", method)).orElse(List.of());
        };
    }

    Analysis analysis() {
        Analysis analysis = Dusky.formula(formula).family(family).zeroInflation(zeroInflation());
        return switch (this) {
            case ANIMALS_50K ->
                analysis.relationship(
                        "id", Relationship.ofPedigree(Tables.read(DATA.resolve("animals-50k-pedigree.csv"))));
            case HIERARCHICAL_100K -> analysis.method("hierarchical");
            case REPEATED_1K -> analysis.residual("us(visit|subject)").degreesOfFreedom("kenward-roger");
            default -> refinement.map(analysis::method).orElse(analysis);
        };
    }
    /**
     * The R packages to run, each with a number of threads; the likely winner is first. At a million rows one run is
     * dear enough.
     */
    List<String> peers() {
        return switch (this) {
            case SLEEPSTUDY, SALAMANDER, INSTEVAL -> List.of("lme4 1", "lme4 2", "glmmTMB 1", "glmmTMB 2");
            case NESTED_1M, MAXIMAL -> List.of("glmmTMB 1");
            case INFLATED_50K, REPEATED_1K, WIDE_50K, RATINGS_EP, RATINGS_EXACT -> List.of("glmmTMB 2", "glmmTMB 1");
            case FRAILTY_100K -> List.of("survival 1");
            case CROSSED_1M, WIDE_500K, ANIMALS_50K, HIERARCHICAL_100K, RATINGS_10X_EXACT, CROSSED_1M_EP -> List.of();
            default -> List.of("glmmTMB 2", "glmmTMB 1", "lme4 2");
        };
    }
}
