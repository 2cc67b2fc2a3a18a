package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.BinaryFormat;
import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import dev.dusky.formats.variables.Encoding;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.io.spi.FileKind;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Parquet, as the Apache project's parquet-format specifies it. The footer is read and checked at once. */
public final class ParquetFormat extends BinaryFormat {
    private static final int MARK = 4;

    public ParquetFormat() {
        super(FileKind.PARQUET);
    }

    @Override
    protected List<StoredColumn> columns(Cursor file, Source source, Optional<Charset> chosen) {
        Damage.unless(file.holdsAt(file.size() - MARK, "PAR1"), "it lacks its footer");
        long length = file.unsignedAt(file.size() - 2 * MARK, 4);
        Cursor body = file.slice(0, file.size() - 2 * MARK - length);
        source.room((double) Struct.GROWTH * length);
        Struct footer = Struct.read(file.slice(body.size(), length));
        if (footer.has(8)) {
            throw source.refusal("is an encrypted Parquet file. Write it again without encryption.");
        }
        List<Field> fields = Field.columns(footer.structs(2));
        List<Field> leaves =
                fields.stream().flatMap(field -> field.leaves().stream()).toList();
        source.columns(leaves.size());
        List<Struct> groups = footer.structs(4);
        Damage.unlessRows(groups.stream().mapToLong(group -> group.number(3)).sum(), footer.number(3));
        List<List<Leaf.Chunk>> chunks = chunks(body, groups, leaves, source);
        int rows = source.rows(footer.number(3));
        Encoding encoding = new Encoding(source, chosen, "UTF-8");
        Categories categories = new Categories(footer);
        return IntStream.range(0, fields.size())
                .mapToObj(j -> new ParquetColumn(fields.get(j), rows, chunks, encoding).stored(j, categories))
                .toList();
    }

    /** Each leaf's chunks. They may not overlap, or a small file could ask for endless work. */
    private static List<List<Leaf.Chunk>> chunks(Cursor body, List<Struct> groups, List<Field> leaves, Source source) {
        List<List<Leaf.Chunk>> chunks = new ArrayList<>();
        leaves.forEach(leaf -> chunks.add(new ArrayList<>()));
        long used = 0;
        for (Struct group : groups) {
            List<Struct> columns = group.structs(1);
            long rows = group.number(3);
            Damage.unless(rows >= 0 && rows <= Integer.MAX_VALUE, "a group of rows has no valid size");
            Damage.unless(columns.size() == leaves.size(), "a group of rows lacks some columns");
            for (int k = 0; k < leaves.size() && rows > 0; k++) {
                if (!columns.get(k).text(1).isEmpty()) {
                    throw source.refusal("only describes other Parquet files. Join them into one.");
                }
                Struct details = columns.get(k).struct(3);
                long entries = details.number(5);
                Damage.unless(
                        details.number(1) == leaves.get(k).type() && entries <= Integer.MAX_VALUE,
                        "a column does not agree with the schema");
                Damage.unlessRows(leaves.get(k).repetition() > 0 ? Math.min(entries, rows) : entries, rows);
                long dictionary = details.number(11, 0);
                long start = dictionary > 0 ? Math.min(dictionary, details.number(9)) : details.number(9);
                Cursor pages = body.slice(start, details.number(7));
                used += pages.size();
                Damage.unless(used <= body.size(), "its columns overlap");
                chunks.get(k).add(new Leaf.Chunk(pages, details.number(4), entries));
            }
        }
        return chunks;
    }
}
