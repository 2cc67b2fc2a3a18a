package dev.dusky.formats.binary;

import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.io.spi.FileKind;
import dev.dusky.io.spi.TableFormat;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/** A format whose damage is reported in the common words. */
public abstract class BinaryFormat implements TableFormat {
    private final FileKind kind;

    protected BinaryFormat(FileKind kind) {
        this.kind = kind;
    }

    @Override
    public final FileKind kind() {
        return kind;
    }

    @Override
    public final List<StoredColumn> read(byte[] bytes, String name, Optional<Charset> encoding) {
        Source source = new Source(name, kind);
        return source.reading(() -> columns(new Cursor(bytes), source, encoding));
    }

    protected abstract List<StoredColumn> columns(Cursor file, Source source, Optional<Charset> chosen);
}
