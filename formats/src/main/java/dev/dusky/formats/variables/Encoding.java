package dev.dusky.formats.variables;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.formats.binary.Source;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How a file's bytes become text. Where nobody says, they are UTF-8 if they can be, and otherwise windows-1252. */
public final class Encoding {
    private static final Logger LOG = LoggerFactory.getLogger(Encoding.class);
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final int LONGEST_CELL = 1_000_000;

    private final Source source;
    private final @Nullable Charset charset;

    /** What the file declares, if anything, by a name that Java may not know. */
    private final String declared;

    /** The user's choice goes before the file's own, which is empty if it has none. */
    public Encoding(Source source, Optional<Charset> chosen, String declared) {
        this.source = source;
        this.charset = chosen.orElseGet(() -> known(declared));
        this.declared = declared;
    }

    public Source source() {
        return source;
    }

    /** Text for a title or a cell that is passed on. It never fails: a byte that is no character becomes U+FFFD. */
    public String lenient(byte[] bytes) {
        return new String(
                bytes,
                charset != null ? charset : fits(bytes, StandardCharsets.UTF_8) ? StandardCharsets.UTF_8 : WESTERN);
    }

    /** Refuses a column whose texts cannot be decoded, since two of them might come out the same. */
    void check(String title, Stream<byte[]> texts) {
        String column = "The column '" + title + "' of " + source.name();
        long guessed = texts.filter(text -> isGuessed(column, text)).count();
        if (guessed > 0) {
            LOG.warn("{} is not UTF-8 and declares no encoding, so it was read as windows-1252.", column);
        }
    }

    private boolean isGuessed(String column, byte[] text) {
        if (text.length > LONGEST_CELL && lenient(text).length() > LONGEST_CELL) {
            throw new InputException(
                    Code.TOO_LARGE, column + " has a cell past the limit of " + LONGEST_CELL + " characters.");
        }
        if (charset == null && !declared.isEmpty() && !fits(text, StandardCharsets.US_ASCII)) {
            throw new InputException(Code.FILE, column + " is in an encoding that is not known. Say which it is.")
                    .withSettings("encoding");
        }
        Charset expected = charset == null ? StandardCharsets.UTF_8 : charset;
        if (fits(text, expected)) {
            return false;
        }
        if (charset == null && fits(text, WESTERN)) {
            return true;
        }
        throw new InputException(
                        Code.FILE, column + " has text that is not " + expected.name() + ". Say which encoding it has.")
                .withSettings("encoding");
    }

    private static boolean fits(byte[] bytes, Charset candidate) {
        if (new String(bytes, candidate).indexOf('\uFFFD') < 0) {
            return true;
        }
        try {
            candidate.newDecoder().decode(ByteBuffer.wrap(bytes));
            return true;
        } catch (CharacterCodingException malformed) {
            return false;
        }
    }

    private static @Nullable Charset known(String name) {
        try {
            return name.isEmpty() ? null : Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            return null;
        }
    }
}
