package dev.dusky.formats.sas;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import java.util.Arrays;

/** Unpacks one row of a compressed data set. */
final class RowCompression {
    /** Two bytes stand for 4,112 at most. */
    static final int BEST_RATIO = 2056;

    private final Cursor packed;
    private final byte[] cells;
    private final int start;
    private final int end;
    private int filled;

    private RowCompression(Cursor packed, byte[] cells, int start, int length) {
        this.packed = packed.ordered(true);
        this.cells = cells;
        this.start = start;
        this.end = start + length;
        this.filled = start;
    }

    static void unpack(Cursor packed, boolean binary, byte[] cells, int start, int length) {
        RowCompression row = new RowCompression(packed, cells, start, length);
        while (row.packed.remaining() > 0) {
            if (binary) {
                row.readRossGroup();
            } else {
                row.readRun();
            }
        }
        Damage.unless(row.filled == row.end, "a compressed row is too short");
    }

    /** COMPRESS=CHAR: half a byte of command, and half a byte of count. */
    private void readRun() {
        int control = packed.nextByte();
        int command = control >> 4;
        int count = control & 0xf;
        switch (command) {
            case 0, 1 -> copy(64 + (control << 8) + packed.nextByte());
            case 2 -> copy(96 + count);
            case 4 -> repeat(18 + (count << 8) + packed.nextByte(), packed.nextByte());
            case 5, 6, 7 -> repeat(17 + (count << 8) + packed.nextByte(), "@ \0".charAt(command - 5));
            case 8, 9, 10, 11 -> copy(control - 0x7f);
            case 12 -> repeat(3 + count, packed.nextByte());
            case 13, 14, 15 -> repeat(2 + count, "@ \0".charAt(command - 13));
            default -> throw new Damage("a compressed row has an unknown command");
        }
    }

    /** COMPRESS=BINARY, or Ross Data Compression: sixteen bits say which of the next items are commands. */
    private void readRossGroup() {
        long commands = packed.unsigned(2);
        for (int bit = 15; bit >= 0 && packed.remaining() > 0; bit--) {
            int control = packed.nextByte();
            if (((commands >> bit) & 1) == 0) {
                repeat(1, control);
                continue;
            }
            int count = control & 0xf;
            switch (control >> 4) {
                case 0 -> repeat(3 + count, packed.nextByte());
                case 1 -> repeat(19 + count + (packed.nextByte() << 4), packed.nextByte());
                case 2 -> recall(3 + count + (packed.nextByte() << 4), 16 + packed.nextByte());
                default -> recall(3 + count + (packed.nextByte() << 4), control >> 4);
            }
        }
    }

    private void copy(int count) {
        packed.take(count).copyTo(cells, claim(count));
    }

    private void repeat(int count, int value) {
        int from = claim(count);
        Arrays.fill(cells, from, from + count, (byte) value);
    }

    private void recall(int distance, int count) {
        int from = claim(count);
        Damage.unless(from - distance >= start, "a compressed row refers to bytes before its start");
        for (int at = from; at < from + count; at++) {
            cells[at] = cells[at - distance];
        }
    }

    private int claim(int count) {
        Damage.unless(count <= end - filled, "a compressed row is too long");
        filled += count;
        return filled - count;
    }
}
