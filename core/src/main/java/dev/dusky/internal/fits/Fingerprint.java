package dev.dusky.internal.fits;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Provenance;
import dev.dusky.formula.FixedColumns;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.spi.Settings;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/** A SHA-256 hash of a sequence of values, the same on every machine. */
public final class Fingerprint {
    private final MessageDigest digest;

    public Fingerprint() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("Every Java platform has SHA-256.", impossible);
        }
    }

    public static Provenance provenance(Design design, Settings settings) {
        Fingerprint responses = new Fingerprint().add(design.response().weights());
        for (Column column : design.response().columns()) {
            responses.add(PackedColumns.numbersOrCodes(column));
        }
        String responseHash = responses.finish();
        Fingerprint all = new Fingerprint().add(responseHash).add(design.offset());
        FixedColumns.of(design).forEach(column -> all.add(column.view()));
        for (RandomTerm term : design.randomTerms()) {
            all.add(Arrays.stream(term.levelOfRows()).asDoubleStream().toArray());
            term.levels().forEach(all::add);
            Arrays.stream(term.columns()).forEach(all::add);
            term.relationship().ifPresent(related -> all.add(related.values()));
        }
        ResidualDesign.of(design).ifPresent(residual -> {
            residual.groups()
                    .forEach(
                            rows -> all.add(Arrays.stream(rows).asDoubleStream().toArray()));
            all.add(Arrays.stream(residual.places())
                    .flatMapToDouble(Arrays::stream)
                    .toArray());
        });
        design.response()
                .strata()
                .ifPresent(strata ->
                        all.add(Arrays.stream(strata.codes()).asDoubleStream().toArray()));
        return new Provenance(Dusky.version(), settings.options(), settings.seed(), all.finish(), responseHash);
    }

    public Fingerprint add(double... values) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + Double.BYTES * values.length)
                .putInt(values.length);
        // Adding zero turns -0.0 into 0.0.
        for (double value : values) {
            bytes.putLong(Double.doubleToLongBits(value + 0.0));
        }
        digest.update(bytes.array());
        return this;
    }

    public Fingerprint add(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
        digest.update(bytes);
        return this;
    }

    public String finish() {
        return HexFormat.of().formatHex(digest.digest());
    }
}
