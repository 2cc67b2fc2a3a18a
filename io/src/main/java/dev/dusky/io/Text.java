package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file's bytes, decoded.
 *
 * @param hasStrayBytes whether it is UTF-8 but for a few bytes, each of which stands as {@link #STRAY}
 */
record Text(String content, boolean hasStrayBytes) {
    private static final Pattern MARKUP = Pattern.compile(
            "(?i)\\ufeff?\\s*+(?:(<(?:\\?xml|!doctype|html|table)\\b)|\\[?\\s*+\\{\\s*+\"[^\"\\n]*+\"\\s*+:)");

    static final char STRAY = '\ufffd';
    private static final Logger LOG = LoggerFactory.getLogger(Text.class);

    static Text decode(byte[] bytes, String name, ReadOptions options) {
        Charset declared = options.encoding == null ? marked(bytes) : options.encoding;
        String text;
        try {
            text = strictly(bytes, declared == null ? StandardCharsets.UTF_8 : declared);
        } catch (CharacterCodingException invalid) {
            if (declared == null || declared.equals(StandardCharsets.UTF_8)) {
                String lenient = new String(bytes, StandardCharsets.UTF_8);
                requireText(lenient, name);
                if (isMostlyValid(lenient)) {
                    return new Text(unmarked(lenient), true);
                }
            }
            if (declared != null) {
                throw new InputException(
                                Code.FILE, name + " is not valid " + declared + " text. Name its encoding.", invalid)
                        .withSettings("encoding");
            }
            text = legacy(bytes, name);
        }
        requireText(text, name);
        return new Text(unmarked(text), false);
    }

    private static String unmarked(String text) {
        return text.startsWith("\ufeff") ? text.substring(1) : text;
    }

    /** Text in a code page is seldom valid UTF-8 by chance. */
    private static boolean isMostlyValid(String lenient) {
        long faults = lenient.chars().filter(character -> character == STRAY).count();
        return lenient.chars().filter(character -> character > 127).count() > 5 * faults;
    }

    /** A wrong code page only misspells labels, so the commonest is assumed, with a warning. */
    private static String legacy(byte[] bytes, String name) {
        try {
            String text = strictly(bytes, Charset.forName("windows-1252"));
            LOG.warn(
                    "{} is not UTF-8, and was read as windows-1252. If labels look wrong, name its " + "encoding.",
                    name);
            return text;
        } catch (CharacterCodingException invalid) {
            throw new InputException(
                            Code.FILE, name + " is neither UTF-8 nor windows-1252. Name its encoding.", invalid)
                    .withSettings("encoding");
        }
    }

    private static void requireText(String text, String name) {
        Matcher markup = MARKUP.matcher(text);
        if (markup.lookingAt()) {
            throw new InputException(
                    Code.FILE,
                    name + " is " + (markup.group(1) == null ? "JSON" : "HTML or XML")
                            + ", which Dusky does not read. Save the table as CSV or .xlsx.");
        }
        if (text.indexOf('\0') >= 0) {
            throw new InputException(Code.FILE, name + " is not a text file. Save the table as CSV.");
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
        // The lenient decoder is much faster and leaner, and marks each fault that it passes over.
        String text = new String(bytes, charset);
        if (text.indexOf(STRAY) >= 0) {
            CharsetDecoder decoder = charset.newDecoder();
            ByteBuffer input = ByteBuffer.wrap(bytes);
            CharBuffer scratch = CharBuffer.allocate(8192);
            CoderResult result;
            do {
                result = decoder.decode(input, scratch.clear(), true);
            } while (result.isOverflow());
            if (result.isError()) {
                result.throwException();
            }
        }
        return text;
    }
}
