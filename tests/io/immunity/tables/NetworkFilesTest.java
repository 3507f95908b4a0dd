package immunity.tables;

import static immunity.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import immunity.Fixtures;
import immunity.engine.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkFilesTest {
    private static final String PAIR = "a,30,Asian,,\nb,75,maori,,\n";
    private static final String HOME = "a,1,household\nb,1,household\n";

    @TempDir
    Path directory;

    /** 25 March is day 83, and the dose takes effect 14 days later. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2022-03-25",
                "2022/3/25",
                "20220325",
                "25/03/2022",
                "3/25/2022",
                "25.3.22",
                "25 March 2022",
                "25-Mar-22",
                "\"March 25th, 2022\"",
                "\"Friday, 25 March 2022\"",
                "2022-03-25T09:30:00Z",
                "3/25/2022 9:30 AM",
                "44645"
            })
    void datesAreReadAsPeopleWriteThem(String date) {
        assertEquals(
                97,
                read("a,30,Asian," + date + ",\nb,1,Asian,NA,\n", HOME, null)
                        .people()
                        .doseDay(0, 1));
    }

    @Test
    void anAmbiguousDateNeedsAnOptionOrAnotherDate() {
        String people = "a,30,Asian,01/02/2022,\nb,1,Asian,,\n";
        assertRefused(() -> read(people, HOME, null), "people.csv, line 2", "ambiguous", "--date-order");
        assertEquals(1 + 14, read(people, HOME, DateOrder.MDY).people().doseDay(0, 1));
        assertEquals(
                31 + 14,
                read(people + "c,5,Asian,13/02/2022,\n", HOME, null).people().doseDay(0, 1));
        assertRefused(() -> read(people + "c,5,Asian,13/02/2022,02/14/2022\n", HOME, null), "line 4", "day/month/year");
    }

    @Test
    void wholeNumberIdsMayHaveGainedADecimalPoint() {
        assertEquals(
                1,
                read("1,30,Asian,,\n2.0,30,Asian,,\n", "1.0,5,household\n2,5.0,household\n", null)
                        .groups());
    }

    @Test
    void wholeNumberIdsMayHaveGainedAnExponent() {
        assertEquals(
                1,
                read(
                                "100000,30,Asian,,\n1.2E+07,30,Asian,,\n",
                                "1e+05,200000,household\n12000000,2e+05,household\n",
                                null)
                        .groups());
    }

    @Test
    void groupsAreKnownByTypeAndName() {
        Network network = read(PAIR, HOME + "a,1,School\nb,1,school\nb,2,workplace\n", null);
        assertEquals(2, network.groups());
        assertEquals(
                "70+ Māori",
                network.people().stratum(1).age() + " "
                        + network.people().stratum(1).ethnicity());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,1,Asian,,                     |               | people.csv, line 4      | duplicate
            END                             |               | people.csv, line 4      | only one cell
            c,1,Asain,,                     |               | people.csv, line 4      | unknown ethnicity
            c,-1,Asian,,                    |               | people.csv, line 4      | age must be
            c,1,Asian,2022-02-30,           |               | people.csv, line 4      | not a date
            c,1,Asian,,2022-01-01           |               | people.csv, line 4      | earlier dose has none
            c,1,Asian,2022-02-01,2022-01-01 |               | people.csv, line 4      | after the one before
                                            | z,1,household | memberships.csv, line 4 | unknown id "z"
                                            | a,1,household | memberships.csv, line 4 | duplicate of line 2
                                            | a,1,shool     | memberships.csv, line 4 | did you mean "school"
            """)
    void badRowsAreRefused(String person, String membership, String where, String cause) {
        assertRefused(
                () -> read(PAIR + Objects.toString(person, ""), HOME + Objects.toString(membership, ""), null),
                where,
                cause);
    }

    private Network read(String people, String memberships, DateOrder order) {
        return Fixtures.network(
                Fixtures.inputs(null, new ArrayList<>()),
                Fixtures.write(directory, "people.csv", "id,age,ethnicity,dose1,dose2\n" + people),
                Fixtures.write(directory, "memberships.csv", "person,group,type\n" + memberships),
                order);
    }
}
