package dev.dusky.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the usual commands on made-up rows, so that a launcher can archive the classes that they load. */
final class Training {
    /** Each is a command, a formula and flags. */
    private static final List<String> COMMANDS = List.of(
            "fit count~x+arm+(x|g)",
            "fit count~x*arm+(1|g)+(1|h) --format json",
            "fit binary~0+arm+I(x^2)+(1|g)+(1|h) --family binomial",
            "fit cbind(count,20-count)~log(x+1)+(arm|g) --family binomial --format json --intervals wald",
            "fit count~factor(h)+scale(x)+offset(x)+(1|g/arm) --family poisson --format csv",
            "fit count~x+factor(g):arm+(1|h)",
            "fit count~x+(1|g) --family nbinom2 --zero-inflation ~1",
            "fit I(count%/%3)~x+(1|g) --family ordinal",
            "fit Surv(x+1,binary)~arm+(1|g) --family cox",
            "fit count~x --residual cs(h|g) --df kenward-roger",
            "fit binary~x+(1|g) --family binomial --method exact",
            "fit binary~x+(1|g) --family binomial --method ep",
            "means count~arm+(1|g) --pairs");

    private Training() {}

    public static void main(String[] ignored) throws IOException {
        Main.prepare(List.of("--formula"));
        Path file = Files.createTempFile("dusky", ".csv");
        try {
            Files.writeString(file, Rehearsal.rows());
            for (String command : COMMANDS) {
                List<String> words = new ArrayList<>(List.of(command.split(" ")));
                words.addAll(1, List.of(file.toString(), "--formula"));
                Main.runOnStandardStreams(words.toArray(String[]::new));
            }
        } finally {
            Files.delete(file);
        }
    }
}
