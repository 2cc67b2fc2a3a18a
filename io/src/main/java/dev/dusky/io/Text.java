package dev.dusky.io;

import dev.dusky.InputException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decodes a file's bytes. */
final class Text {
    private static final Logger LOG = LoggerFactory.getLogger(Text.class);

    private Text() {}

    static String decode(byte[] bytes, String name, ReadOptions options) {
        Charset declared = options.encoding == null ? marked(bytes) : options.encoding;
        String text;
        try {
            text = strictly(bytes, declared == null ? StandardCharsets.UTF_8 : declared);
        } catch (CharacterCodingException invalid) {
            if (declared != null) {
                throw new InputException(
                        name + " is not valid " + declared + " text. Name its encoding with --encoding.", invalid);
            }
            text = legacy(bytes, name);
        }
        requireText(text, name);
        // Composed form, so that a letter and its accent make the same level however they were typed.
        return Normalizer.normalize(text.startsWith("\ufeff") ? text.substring(1) : text, Normalizer.Form.NFC);
    }

    /** A wrong code page only misspells labels, so the commonest is assumed, with a warning. */
    private static String legacy(byte[] bytes, String name) {
        requireText(new String(bytes, StandardCharsets.ISO_8859_1), name);
        try {
            String text = strictly(bytes, Charset.forName("windows-1252"));
            LOG.warn(
                    "{} is not UTF-8, and was read as windows-1252. If labels look wrong, name its "
                            + "encoding with --encoding.",
                    name);
            return text;
        } catch (CharacterCodingException invalid) {
            throw new InputException(
                    name + " is neither UTF-8 nor windows-1252. Name its encoding with --encoding.", invalid);
        }
    }

    private static void requireText(String text, String name) {
        if (text.indexOf('\0') >= 0) {
            throw new InputException(name + " is not a text file. Save the table as CSV.");
        }
    }

    private static @Nullable Charset marked(byte[] bytes) {
        if (Bytes.startsWith(bytes, 0xff, 0xfe, 0, 0) || Bytes.startsWith(bytes, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (Bytes.startsWith(bytes, 0xff, 0xfe) || Bytes.startsWith(bytes, 0xfe, 0xff)) {
            return StandardCharsets.UTF_16;
        }
        if (Bytes.startsWith(bytes, 0xef, 0xbb, 0xbf)) {
            return StandardCharsets.UTF_8;
        }
        // Without a mark, UTF-16 shows in the zero half of its digits and delimiters.
        int pairs = Math.min(bytes.length / 2, 500);
        long even = IntStream.range(0, pairs).filter(i -> bytes[2 * i] == 0).count();
        long odd = IntStream.range(0, pairs).filter(i -> bytes[2 * i + 1] == 0).count();
        if (Math.max(even, odd) > pairs / 3 && Math.min(even, odd) < pairs / 50 + 1) {
            return even > odd ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return null;
    }

    private static String strictly(byte[] bytes, Charset charset) throws CharacterCodingException {
        return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    }
}
