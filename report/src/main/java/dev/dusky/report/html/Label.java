package dev.dusky.report.html;

/** Fits text into the room that a figure has for it. SVG neither wraps text nor tells its width in advance. */
final class Label {
    private Label() {}

    /** A generous estimate of the width in pixels, at the figures' font size. */
    static int width(String text) {
        return text.codePoints().map(Label::width).sum();
    }

    private static int width(int letter) {
        if (letter > 0x7f || "mwMW@%".indexOf(letter) >= 0) {
            return 12;
        }
        if (" fijlrtI().,:-/".indexOf(letter) >= 0) {
            return 5;
        }
        return Character.isLowerCase(letter) || Character.isDigit(letter) ? 7 : 9;
    }

    /** Cuts the middle from text that is too wide, since names often differ only at one end. */
    static String shortened(String text, int room) {
        if (width(text) <= room) {
            return text;
        }
        int[] letters = text.codePoints().toArray();
        String cut = "";
        for (int kept = Math.min(letters.length / 2, room / 10); kept >= 0; kept--) {
            cut = new String(letters, 0, kept) + "\u2026" + new String(letters, letters.length - kept, kept);
            if (width(cut) <= room) {
                break;
            }
        }
        return cut;
    }
}
