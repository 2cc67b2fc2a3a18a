package dev.dusky.it.benchmark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** Runs other programs, whose errors go to this one's. */
final class Programs {
    private Programs() {}

    static String output(String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
            // 124 is the status of a program that timeout has stopped.
            if (process.waitFor() != 0 && process.exitValue() != 124) {
                throw new IllegalStateException(String.join(" ", command) + " failed.");
            }
            return out;
        } catch (IOException | InterruptedException failure) {
            throw new IllegalStateException(failure);
        }
    }

    static double[] numbers(String... command) {
        return Stream.of(output(command).split("\\s+"))
                .filter(word -> !word.isEmpty())
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
