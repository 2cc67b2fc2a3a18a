package dev.dusky.io;

import dev.dusky.io.SheetDates.Origin;
import dev.dusky.io.WorkbookArchive.Link;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What the sheets of a workbook share.
 *
 * @param uncalculated whether its writer asked for its formulas to be calculated when it is next opened
 */
record Workbook(
        WorkbookArchive archive,
        List<Sheet> sheets,
        List<String> strings,
        List<NumberFormat> formats,
        Origin origin,
        boolean uncalculated) {
    private static final String USUAL_PART = "xl/workbook.xml";
    private static final int MOST_SHEETS = 100_000;
    private static final Set<String> WITHOUT_DATA =
            Set.of("chartsheet", "dialogsheet", "xlMacrosheet", "xlIntlMacrosheet");

    /** A tab of the workbook. Its part is empty if it holds a chart, a dialogue or macros. */
    record Sheet(String name, boolean visible, Optional<String> part) {}

    static Workbook of(byte[] bytes, String file) throws IOException {
        WorkbookArchive archive = new WorkbookArchive(bytes);
        if (!archive.parts().contains("_rels/.rels") && !archive.parts().contains(USUAL_PART)) {
            throw OtherArchives.ofParts(archive, file);
        }
        archive.requireSound(file);
        String main = linked(archive.links(""), "officeDocument").orElse(USUAL_PART);
        if (main.endsWith(".bin")) {
            throw OtherArchives.binary(file);
        }
        if (!archive.parts().contains(main) && main.equals(USUAL_PART)) {
            throw OtherArchives.ofParts(archive, file);
        }
        XmlPart xml = archive.xml(main);
        if (!xml.name().equals("workbook")) {
            throw OtherArchives.ofRoot(xml.name(), file);
        }
        return read(archive, main, xml);
    }

    private static Workbook read(WorkbookArchive archive, String main, XmlPart xml) throws IOException {
        Map<String, Link> links = archive.links(main);
        List<Sheet> sheets = List.of();
        Origin origin = Origin.EXCEL_1900;
        boolean uncalculated = false;
        while (xml.nextChild(XmlPart.ROOT)) {
            switch (xml.name()) {
                case "sheets" -> sheets = sheets(xml, links);
                case "workbookPr" -> origin = origin(xml);
                case "calcPr" -> uncalculated = xml.flag("fullCalcOnLoad", false) || !xml.flag("calcCompleted", true);
                default -> {}
            }
        }
        if (sheets.isEmpty()) {
            throw new IOException("its list of sheets is missing");
        }
        String folder = WorkbookArchive.folder(main);
        String strings = linked(links, "sharedStrings").orElse(folder + "sharedstrings.xml");
        String styles = linked(links, "styles").orElse(folder + "styles.xml");
        // Some writers link to these two parts even when they have no need to write them.
        return new Workbook(
                archive,
                sheets,
                archive.parts().contains(strings) ? SheetStrings.shared(archive.xml(strings)) : List.of(),
                archive.parts().contains(styles) ? NumberFormat.ofStyles(archive.xml(styles)) : List.of(),
                origin,
                uncalculated);
    }

    private static Origin origin(XmlPart xml) {
        if (xml.flag("date1904", false)) {
            return Origin.EXCEL_1904;
        }
        return xml.flag("dateCompatibility", true) ? Origin.EXCEL_1900 : Origin.TRUE_1900;
    }

    private static List<Sheet> sheets(XmlPart xml, Map<String, Link> links) throws IOException {
        List<Sheet> sheets = new ArrayList<>();
        Set<String> parts = new HashSet<>();
        int depth = xml.depth();
        while (xml.nextChild(depth, "sheet")) {
            String name = SheetStrings.unescaped(xml.attribute("name"));
            String id = xml.attribute("id");
            Link link = links.get(id);
            // Excel lists the macro modules of an old workbook as sheets with no link.
            if ((link == null ? !id.isEmpty() : !parts.add(link.part())) || sheets.size() == MOST_SHEETS) {
                throw new IOException("its sheet '" + name + "' has no part of its own");
            }
            String state = xml.attribute("state");
            sheets.add(new Sheet(
                    name,
                    state.isEmpty() || state.equals("visible"),
                    Optional.ofNullable(link)
                            .filter(known -> !WITHOUT_DATA.contains(known.kind()))
                            .map(Link::part)));
        }
        return sheets;
    }

    private static Optional<String> linked(Map<String, Link> links, String kind) {
        return links.values().stream()
                .filter(link -> link.kind().equalsIgnoreCase(kind))
                .map(Link::part)
                .findFirst();
    }
}
