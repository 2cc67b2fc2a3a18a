package dev.dusky.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.InputException;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded damage to every sample. The property {@code fuzz.rounds} makes a longer run. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 120);
    private static final int[] EDGES = {0, 1, 0x7f, 0x80, 0xff};

    @ParameterizedTest
    @MethodSource("dev.dusky.formats.Samples#all")
    void damageGivesATableOrAForeseenRefusal(String file) {
        Random random = new Random(file.hashCode());
        byte[] sound = Samples.bytes(file);
        // Padding is most of some files, and nothing reads it.
        int[] places = IntStream.range(4, sound.length)
                .filter(at -> sound[at] != 0 || sound[at - 1] != 0 || sound[at - 3] != 0)
                .toArray();
        for (int round = 0; round < ROUNDS; round++) {
            byte[] bytes = sound.clone();
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = places[random.nextInt(places.length)];
                int value = random.nextBoolean() ? random.nextInt(256) : EDGES[random.nextInt(EDGES.length)];
                Arrays.fill(bytes, at, Math.min(bytes.length, at + (random.nextInt(4) == 0 ? 4 : 1)), (byte) value);
            }
            String what = file + ", round " + round;
            tolerate(what, () -> {
                for (StoredColumn column : StoredTables.columns(Samples.read(bytes))) {
                    tolerate(what, () -> assertThat(column.typed().size()).isEqualTo(column.size()));
                    tolerate(
                            what,
                            () -> IntStream.range(0, Math.min(5, column.size())).forEach(column::written));
                }
            });
        }
    }

    @ParameterizedTest
    @MethodSource("dev.dusky.formats.Samples#all")
    void aFileCutShortNeverLosesRowsInSilence(String file) {
        byte[] sound = Samples.bytes(file);
        int rows = Samples.read(sound).rowCount();
        for (int size = sound.length - 1; size > 48; size -= size > sound.length - 40 ? 1 : 97) {
            // A transport file that ends with a whole record and a whole row looks complete.
            if (file.endsWith(".xpt") && size % 80 == 0) {
                continue;
            }
            try {
                assertThat(Samples.read(Arrays.copyOf(sound, size)).rowCount())
                        .as("%d bytes", size)
                        .isEqualTo(rows);
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageContaining("damaged or cut short");
            }
        }
    }

    /** A refusal must come from a check, and not from the net that catches a parser's own faults. */
    private static void tolerate(String what, Runnable step) {
        try {
            step.run();
        } catch (InputException refusal) {
            if (refusal.getMessage().contains("its parts do not agree")) {
                throw new AssertionError(what, refusal);
            }
        }
    }
}
