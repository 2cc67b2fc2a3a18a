package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Any saved fit, however altered, gives predictions or an InputException. In io's package, for the checksum. */
class SavedFitFuzzTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Table DATA = data();
    private static final List<ObjectNode> FITS = Stream.of(
                    Dusky.formula("y ~ poly(x,2) + f + scale(x) + (x|g)"),
                    Dusky.formula("k ~ x + (1|g) + (1|f)").family("ordinal"),
                    Dusky.formula("k ~ f + (1|g)").family("poisson").method("pql-ml"))
            .map(analysis -> FitEncoder.encode(analysis.fit(DATA)))
            .toList();
    private static final List<String> VALUES = List.of(
            "null",
            "[]",
            "{}",
            "[[]]",
            "[1]",
            "0",
            "-1",
            "2147483647",
            "1e300",
            "-1e300",
            "true",
            "''",
            "'NaN'",
            "'Infinity'",
            "'t'",
            "'t:3'",
            "'mixture:0.5'",
            "'cox'",
            "'gamma'",
            "'log'",
            "'MARGINAL_MEAN'",
            "'y ~ 1'",
            "'y ~ poly(x,2) + f + scale(x) + (1|g)'",
            "'k ~ x + (f|g) + (1|f)'");

    private static Table data() {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("y,k,x,f,g\n");
        for (int i = 0; i < 36; i++) {
            double y = i / 9 + random.nextGaussian();
            text.append(y + "," + Math.min(2, Math.max(0, (int) y)) + "," + i % 4 + "," + "abc".charAt(i % 3) + ","
                    + i / 9 + "\n");
        }
        return Tables.read(
                new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
    }

    private static byte[] signed(JsonNode fit) throws IOException {
        return JSON.writeValueAsBytes(JSON.createObjectNode()
                .put("format", "dusky-fit")
                .put("formatVersion", 1)
                .put("checksum", SavedFits.checksum(fit))
                .set("fit", fit));
    }

    private static Fit load(byte[] bytes) throws IOException {
        Path file = Files.createTempFile("fit", ".json");
        try {
            return SavedFits.load(Files.write(file, bytes));
        } finally {
            Files.delete(file);
        }
    }

    private static void assertPredictsOrRefuses(byte[] bytes) throws IOException {
        try {
            Fit fit = load(bytes);
            for (Averaging averaging : List.of(Averaging.POPULATION, Averaging.CONDITIONAL, Averaging.ZERO)) {
                assertThat(Predictions.of(fit, DATA.select(0, 35), averaging, Scale.RESPONSE)
                                .table()
                                .rowCount())
                        .isEqualTo(2);
            }
        } catch (InputException refusal) {
            assertThat(refusal).message().isNotBlank();
        }
    }

    /** Replaces, removes or repeats one part, at any depth. */
    private static void mutate(JsonNode node, Random random) throws IOException {
        int index = random.nextInt(node.size());
        JsonNode child = node.valueStream().toList().get(index);
        JsonNode other = JSON.readTree(VALUES.get(random.nextInt(VALUES.size())).replace('\'', '"'));
        if (!child.isEmpty() && random.nextInt(5) > 0) {
            mutate(child, random);
        } else if (node instanceof ArrayNode array) {
            switch (random.nextInt(3)) {
                case 0 -> array.set(index, other);
                case 1 -> array.remove(index);
                default -> array.add(child);
            }
        } else if (random.nextInt(4) == 0) {
            ((ObjectNode) node).remove(node.propertyStream().toList().get(index).getKey());
        } else {
            ((ObjectNode) node).set(node.propertyStream().toList().get(index).getKey(), other);
        }
    }

    @Test
    void theUnalteredFitsOpen() throws IOException {
        for (ObjectNode fit : FITS) {
            assertThat(load(signed(fit)).observations()).isEqualTo(36);
        }
    }

    @Property(seed = "1", tries = 800)
    void anyChangeUnderAValidChecksum(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        ObjectNode fit = FITS.get(random.nextInt(FITS.size())).deepCopy();
        mutate(fit, random);
        assertPredictsOrRefuses(signed(fit));
    }

    @Property(seed = "2", tries = 200)
    void anyDamageToTheBytes(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] bytes = signed(FITS.get(0));
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        assertPredictsOrRefuses(random.nextBoolean() ? bytes : Arrays.copyOf(bytes, random.nextInt(bytes.length)));
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> load("[".repeat(100_000).getBytes(StandardCharsets.UTF_8)))
                .isInstanceOf(InputException.class);
    }
}
