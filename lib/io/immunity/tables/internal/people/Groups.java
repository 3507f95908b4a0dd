package immunity.tables.internal.people;

import static java.util.Objects.requireNonNull;

import immunity.engine.Network;
import immunity.engine.Population;
import immunity.model.GroupType;
import immunity.model.Households;
import immunity.model.Require;
import immunity.sheets.Names;
import immunity.sheets.Sheet;
import immunity.sheets.Source;
import immunity.tables.PopulationFiles;
import immunity.tables.TableBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Gathers the groups of a user's network, from either layout, and checks their sizes. */
final class Groups {
    static final String HOUSEHOLD = "household";

    /** A group is suspect if it has this many times the members of the next, and is one of the largest few. */
    private static final int FAR_LARGER = 5;

    private static final int SUSPECTS = 3;
    private static final int SMALLEST_SUSPECT = 20;

    private static final Pattern EDGE_HEADING =
            Pattern.compile("from|to|source|target|src|dst|ego|alter|[ij]|(p|person|node|id|agent|contact)(id)?[12ab]");

    /** A group, with the place where it was first named. */
    private record Group(String type, String name, Sheet sheet, long line) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Closed(Group group, int[] members) {}

    private final Map<String, Double> weightByType = new LinkedHashMap<>(Map.of(HOUSEHOLD, 1.0));
    private final Map<String, String> typeBySpelling = new HashMap<>();
    private final Map<String, Integer> numberByName = new HashMap<>();
    private final List<Group> groups = new ArrayList<>();
    /** A link packs its group above its person, so that sorting gathers each group and exposes duplicates. */
    private final LongStream.Builder links = LongStream.builder();

    private final boolean toldOfCodes;
    private @Nullable Sheet memberships;

    /** If the user has said which codes mean no group, any vast one that is left is taken to be real. */
    Groups(List<GroupType> types, boolean toldOfCodes) {
        this.toldOfCodes = toldOfCodes;
        types.forEach(type -> weightByType.put(type.name(), type.weight()));
    }

    static boolean isEdgeHeading(String heading) {
        return EDGE_HEADING.matcher(Names.key(heading)).matches();
    }

    static void refuseEdgeList(Sheet sheet) {
        if (sheet.columns().others().stream()
                        .map(sheet.columns()::heading)
                        .filter(Groups::isEdgeHeading)
                        .count()
                >= 2) {
            throw sheet.errorInHeader(
                    "this is a list of contacts between pairs, but the model is bipartite: people meet"
                            + " only in groups. Give each person's groups, as person,group,type");
        }
    }

    String type(String spelling) {
        return typeBySpelling.computeIfAbsent(
                spelling, text -> Names.choose("group type", text, weightByType.keySet()));
    }

    /** Puts a person in a group, which is known by its name among others of its kind: school 1 is not household 1. */
    void add(Sheet sheet, long line, String type, String kind, String name, int person) {
        long number = numberByName.computeIfAbsent(kind + "\n" + name, key -> {
            groups.add(new Group(type, name, sheet, line));
            return groups.size() - 1;
        });
        links.add(number << Integer.SIZE | person);
    }

    /** Reads a table of memberships. */
    void read(Source source, PeopleFile people, PopulationFiles files) {
        Sheet sheet =
                new Sheet(source, Groups::isEdgeHeading, "person|person_id|id", "group|group_id", "type|group_type");
        if (!sheet.has("group")) {
            refuseEdgeList(sheet);
        }
        sheet.allowErrors(people::isMissing);
        sheet.require("person", "group", "type").forEachRow(row -> {
            Integer person = people.person(row.id("person"));
            if (person == null) {
                throw new IllegalArgumentException(
                        "unknown id " + Names.quoted(row.id("person")) + "; it is not in " + files.people());
            }
            if (people.isMissing(row.cell("group"))) {
                row.skip("no group");
            } else {
                String type = type(row.text("type"));
                add(sheet, row.line(), type, type + " group", row.id("group"), person);
            }
        });
        memberships = sheet;
    }

    /** Groups go in order of type and members, so that the layout and order of the files change no result. */
    PopulationFiles.Read build(Population people) {
        long[] sorted = links.build().toArray();
        Arrays.sort(sorted);
        Map<String, List<Closed>> byType = new LinkedHashMap<>();
        weightByType.keySet().forEach(type -> byType.put(type, new ArrayList<>()));
        for (int first = 0, i = 1; i <= sorted.length; i++) {
            Group group = groups.get((int) (sorted[first] >>> Integer.SIZE));
            if (i < sorted.length && sorted[i] == sorted[i - 1]) {
                refuseDuplicate(group);
            }
            if (i == sorted.length || sorted[i] >>> Integer.SIZE != sorted[first] >>> Integer.SIZE) {
                requireNonNull(byType.get(group.type))
                        .add(new Closed(
                                group,
                                Arrays.stream(sorted, first, i)
                                        .mapToInt(link -> (int) link)
                                        .toArray()));
                first = i;
            }
        }
        Network.Builder network = new Network.Builder();
        TableBuilder table = new TableBuilder("groups", "type", "groups", "members", "mean_size", "largest");
        byType.forEach((type, closed) -> {
            checkSizes(type, closed);
            closed.sort((one, other) -> Arrays.compare(one.members, other.members));
            closed.forEach(one -> {
                if (type.equals(HOUSEHOLD)) {
                    network.household(one.members);
                } else {
                    network.group(requireNonNull(weightByType.get(type)), one.members);
                }
            });
            IntSummaryStatistics sizes =
                    closed.stream().mapToInt(one -> one.members.length).summaryStatistics();
            table.row(
                    type,
                    closed.size(),
                    (int) sizes.getSum(),
                    Math.rint(10 * sizes.getAverage()) / 10,
                    Math.max(0, sizes.getMax()));
        });
        return new PopulationFiles.Read(network.build(people), table.build(), summary(people.size(), byType));
    }

    private void checkSizes(String type, List<Closed> closed) {
        closed.sort(Comparator.comparingInt(one -> -one.members.length));
        for (int i = 0; i < Math.min(SUSPECTS, closed.size()); i++) {
            Group group = closed.get(i).group;
            int size = closed.get(i).members.length;
            String fact = String.format(Locale.ROOT, "the %s %s has %,d members", type, Names.quoted(group.name), size);
            String advice = "if that code means no " + type + ", add --missing " + Names.forShell(group.name);
            if (type.equals(HOUSEHOLD) && size > Households.LARGEST) {
                throw group.sheet.error(
                        group.line, fact + ", above the limit of " + Households.LARGEST + "; " + advice);
            }
            boolean gap = IntStream.range(i + 1, Math.min(SUSPECTS + 1, closed.size()))
                    .anyMatch(j -> closed.get(j - 1).members.length
                            >= Math.max(SMALLEST_SUSPECT, FAR_LARGER * closed.get(j).members.length));
            if (gap && toldOfCodes) {
                group.sheet.notice(fact + ", far more than the others; " + advice);
            } else if (gap) {
                throw group.sheet.error(
                        group.line,
                        fact + ", far more than the others; " + advice + "; if no code means that, add --missing NA");
            }
        }
    }

    private static String summary(int people, Map<String, List<Closed>> byType) {
        BitSet grouped = new BitSet();
        BitSet housed = new BitSet();
        BitSet twice = new BitSet();
        byType.forEach((type, closed) -> closed.stream()
                .flatMapToInt(one -> IntStream.of(one.members))
                .forEach(person -> {
                    grouped.set(person);
                    if (type.equals(HOUSEHOLD)) {
                        (housed.get(person) ? twice : housed).set(person);
                    }
                }));
        return String.format(
                Locale.ROOT,
                "Of %,d people, %,d are in no group, %,d in no household, and %,d in two or more"
                        + " households. Groups of one pass nothing on, and are dropped.",
                people,
                people - grouped.cardinality(),
                people - housed.cardinality(),
                twice.cardinality());
    }

    /** Only a table of memberships can repeat one. */
    private void refuseDuplicate(Group group) {
        Map<String, Long> lines = new HashMap<>();
        requireNonNull(memberships).survey(row -> {
            if (!row.lacks("group")
                    && row.id("group").equals(group.name)
                    && type(row.text("type")).equals(group.type)) {
                Long earlier = lines.putIfAbsent(row.id("person"), row.line());
                Require.that(earlier == null, "this membership is a duplicate of line " + earlier);
            }
        });
        throw group.sheet.error(
                group.line,
                "somebody is put in the " + group.type + " " + Names.quoted(group.name)
                        + " by both --group and --memberships");
    }
}
