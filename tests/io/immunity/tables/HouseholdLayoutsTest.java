package immunity.tables;

import static immunity.Fixtures.assertContains;
import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.model.Households;
import immunity.model.Require;
import immunity.model.Setting;
import immunity.sheets.Layout;
import immunity.theory.HouseholdTheory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other people's layouts of household tables. In the tables below, a slash ends a line. */
class HouseholdLayoutsTest {
    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private final Inputs inputs = Fixtures.inputs(null, notices);

    @ParameterizedTest
    @CsvSource({"hh-percent, 5.39483", "hh-open-age, 5.11664"})
    void casesGiveTheIndependentPressure(String name, double k) {
        Setting setting =
                new Setting(inputs.disease(), inputs.households(Path.of("tests/resources/cases", name + ".csv")), 1);
        assertEquals(k, HouseholdTheory.atHsar(setting, 0.427).setting().k(), 1e-5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hh-header-in-data | 1:300 2:350 3:150                     | "value" as households
            hh-labels         | 1:300 2:350 3:150 4:200               | "4+" is taken as 4
            hh-wide           | 1:30 2:35 3:15 4:12 5:5 6:3           | Not used: "country"
            hh-bands          | 1:10 2:17.5 3:17.5 4:17.5 5:17.5 6:20 | spread evenly
            """)
    void casesGiveTheirCounts(String name, String counts, String notice) {
        assertEquals(counts, counts(inputs.households(Path.of("tests/resources/cases", name + ".csv"))));
        assertContains(notices.toString(), notice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Households/kind,how many/0 people,0/One-person households,2/Two or more people,1 | |
            persons,year,obs/1,2021,2/2,2021,1/All households,2021,3                         | |
            size,sex,value/1,Total,2/2,Total,1/Total,Total,3/Not stated,Total,9              | |
            size,value,cumulative/1,2,2/2,1,3                                                | |
            area,1 member,2+ members,total/a,2,1,3/b,5,5,10                                  | area=a |
            size,population/1,2/2,2                                    | | residents_in_all=population
            hhid,size,income/1,1,500/2,1,700/3,2,900                                         | | ignore=*
            size,income/1,500/1,700/2,900                                                    | | ignore=income
            under 18,18-64,65 years and over/0,1,0/0,0,1/1,1,0                               | |
            0-64,elderly/1,0/0,1/1,1                                   | | age_65+=elderly
            area,alone,2,3/a,2,1,0                                     | | size_1=alone
            size,n/1,2/#2,7/2,1                                                              | |
            """)
    void layoutsReadAlike(String text, String filters, String column) {
        assertEquals("1:2 2:1", counts(read(text, filters, column)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            area,size,value/a,1,5/a,2,6/b,1,5/b,2,6   | "area" has "a", "b"
            country,1,2,3/a,1,2,3/b,4,5,6             | add --households-where COLUMN=VALUE
        size,income/1,500/1,700/2,900             | "income" has "500", "700", "900"
            size,2013,2018/1,5,6/2,7,8                | counts households, of "2013", "2018"
            size,population/1,5/2,8                   | counts households, of "population"
            size,household/1,500/2,700/3,200          | counts households, of "household"
            size,amount/1,few/2,many/3,some           | which column counts households
            0-64,elderly/1,0/0,1/1,1                  | add --households-column age_BAND=elderly
            size,n,0-64,65+,15-64/2,1,1,1,1           | overlap
            area,alone,2,3+/a,5,6,7                   | add --households-column size_1=alone
            size,n/2+,10/3+,6/4+,2                    | cumulative
            """)
    void doubtsAreRefusedWithTheWayOut(String text, String advice) {
        assertRefused(() -> read(text, null, null), advice);
    }

    private Households read(String text, String filters, String column) {
        return inputs.households(
                Fixtures.write(directory, "homes.csv", text.replace('/', '\n')),
                Layout.of(
                        "--households-",
                        null,
                        column == null ? List.of() : List.of(column),
                        filters == null ? List.of() : List.of(filters)));
    }

    private static String counts(Households households) {
        return households.sizes().stream()
                .map(size -> size.members() + ":" + Require.brief(size.count()))
                .collect(Collectors.joining(" "));
    }
}
