package dev.dusky.request;

import dev.dusky.Analysis;
import dev.dusky.design.Relationship;

/** What is known of a random term's group beyond the data, and where to read it. */
public record GroupInput(Kind kind, String group, String location) {
    /** What the location holds. */
    public enum Kind {
        MEMBERS(Setting.MEMBERS),
        PEDIGREE(Setting.PEDIGREE),
        RELATIONSHIP(Setting.RELATIONSHIP),
        RELATIONSHIP_INVERSE(Setting.RELATIONSHIP_INVERSE);

        private final Setting setting;

        Kind(Setting setting) {
            this.setting = setting;
        }

        public Setting setting() {
            return setting;
        }
    }

    Analysis addTo(Analysis analysis, Sources sources) {
        return switch (kind) {
            case MEMBERS -> analysis.members(group, sources.table(location));
            case PEDIGREE -> analysis.relationship(group, Relationship.ofPedigree(sources.table(location)));
            case RELATIONSHIP -> analysis.relationship(group, sources.matrix(location));
            case RELATIONSHIP_INVERSE ->
                analysis.relationship(group, sources.matrix(location).inverted());
        };
    }
}
