package dev.dusky.io;

import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * A cursor over the elements of one part of a workbook, in bounded memory. Names are matched without their namespaces,
 * which are all that tells a strict workbook's elements from a transitional one's.
 */
final class XmlPart {
    /** The depth of the outermost element. */
    static final int ROOT = 1;

    private static final int DEEPEST = 100;
    private static final String LIMITS = "http://www.oracle.com/xml/jaxp/properties/";

    private final String part;
    private final Metered source;
    private final XMLStreamReader reader;
    private int depth;

    /** Starts at the outermost element. */
    XmlPart(InputStream stream, String part) throws IOException {
        this.part = part;
        source = new Metered(decoded(stream));
        // The platform's own parser, whichever other the host application has.
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // With no DTD these count only the likes of &amp;, of which a large sheet has any number.
        factory.setProperty(LIMITS + "totalEntitySizeLimit", "0");
        factory.setProperty(LIMITS + "maxGeneralEntitySizeLimit", "0");
        try {
            reader = factory.createXMLStreamReader(source);
        } catch (XMLStreamException failure) {
            throw malformed(part, failure);
        }
        while (depth < ROOT) {
            advance();
        }
    }

    String name() {
        return reader.getLocalName();
    }

    int depth() {
        return depth;
    }

    /** An attribute of the element just entered; empty if it has none. */
    String attribute(String name) {
        return Objects.requireNonNullElse(reader.getAttributeValue(null, name), "");
    }

    boolean flag(String name, boolean otherwise) {
        return switch (attribute(name).strip()) {
            case "1", "true" -> true;
            case "0", "false" -> false;
            default -> otherwise;
        };
    }

    /** Enters the next child of the open element at a depth, or leaves that element and returns false. */
    boolean nextChild(int parent) throws IOException {
        while (depth >= parent) {
            if (advance() == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
                return true;
            }
        }
        return false;
    }

    /** As {@link #nextChild(int)}, but passes over children of other names. */
    boolean nextChild(int parent, String name) throws IOException {
        while (nextChild(parent)) {
            if (name().equals(name)) {
                return true;
            }
        }
        return false;
    }

    /** The text of the element just entered. It is cut off once it is too long for a cell. */
    String text() throws IOException {
        StringBuilder text = new StringBuilder();
        int own = depth;
        while (depth >= own) {
            int event = advance();
            if (event == XMLStreamConstants.START_ELEMENT) {
                throw new IOException("its part " + part + " has an element inside a value");
            }
            if ((event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)
                    && text.length() <= FileLimits.CELL) {
                text.append(reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
            }
        }
        return text.toString();
    }

    /** The value of an index or count, or -1 if the text is not one. */
    static int index(String text) {
        try {
            return text.isEmpty() ? -1 : Math.max(-1, Integer.parseInt(text.strip()));
        } catch (NumberFormatException notOne) {
            return -1;
        }
    }

    private int advance() throws IOException {
        int event;
        try {
            source.sinceEvent = 0;
            event = reader.next();
        } catch (XMLStreamException | RuntimeException failure) {
            // The parser reports some malformed XML by unchecked exceptions.
            throw malformed(part, failure);
        }
        if (event == XMLStreamConstants.DTD) {
            throw new IOException("its part " + part + " has a DTD, which a workbook may not have");
        }
        if (event == XMLStreamConstants.START_ELEMENT && ++depth > DEEPEST) {
            throw new IOException("its part " + part + " is nested over " + DEEPEST + " deep");
        }
        if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        }
        return event;
    }

    /** The parser's own words run over several lines, in the language of the locale. */
    private static IOException malformed(String part, Exception failure) {
        return new IOException("its part " + part + " is not well-formed XML", failure);
    }

    /** A part is in UTF-8 or UTF-16. Left to decode it, the parser would print its complaints to standard error. */
    private static Reader decoded(InputStream stream) throws IOException {
        PushbackInputStream bytes = new PushbackInputStream(stream, 3);
        byte[] start = bytes.readNBytes(3);
        if (!Bytes.startsWith(start, 0xef, 0xbb, 0xbf)) {
            bytes.unread(start);
        }
        Charset encoding = StandardCharsets.UTF_8;
        if (Bytes.startsWith(start, '<', 0)) {
            encoding = StandardCharsets.UTF_16LE;
        } else if (Bytes.startsWith(start, 0xff, 0xfe)
                || Bytes.startsWith(start, 0xfe, 0xff)
                || Bytes.startsWith(start, 0, '<')) {
            encoding = StandardCharsets.UTF_16;
        }
        return new InputStreamReader(bytes, encoding.newDecoder());
    }

    /** The parser holds a tag or a comment whole, so one with no end must be stopped before it fills the heap. */
    private static final class Metered extends FilterReader {
        private int sinceEvent;

        Metered(Reader characters) {
            super(characters);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            sinceEvent += count;
            if (sinceEvent > FileLimits.LINE) {
                throw new IOException("A tag is too long.");
            }
            return count;
        }
    }
}
