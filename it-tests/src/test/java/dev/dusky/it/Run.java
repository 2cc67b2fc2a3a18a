package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dusky.cli.Main;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** One run of the command line inside this JVM. */
record Run(int status, String out, String err) {
    static Run of(String... arguments) {
        return withInput("", arguments);
    }

    static Run withInput(String input, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
                new PrintWriter(out),
                new PrintWriter(err),
                arguments);
        return new Run(status, out.toString(), err.toString());
    }

    /** Runs a program in the checkout's root. */
    static Run process(List<String> command) throws IOException, InterruptedException {
        Path errors = Files.createTempFile("dusky", ".err");
        try {
            Process process = new ProcessBuilder(command)
                    .directory(Fixtures.ROOT.toFile())
                    .redirectError(errors.toFile())
                    .start();
            process.getOutputStream().close();
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Run(process.waitFor(), out, Files.readString(errors));
        } finally {
            Files.delete(errors);
        }
    }

    static double[] numbers(JsonNode array) {
        return array.valueStream()
                .flatMapToDouble(
                        item -> item.isArray() ? Arrays.stream(numbers(item)) : DoubleStream.of(item.doubleValue()))
                .toArray();
    }

    /** The output of a run that must have succeeded. */
    JsonNode json() throws IOException {
        assertThat(status).as(err + out).isZero();
        return new ObjectMapper().readTree(out);
    }
}
