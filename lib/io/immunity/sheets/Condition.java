package immunity.sheets;

import immunity.model.Require;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * One {@code --where}: a column, an operator and a value.
 *
 * @param typed the option, for messages
 */
record Condition(int position, String operator, String value, String typed) {
    private static final Pattern OPERATOR = Pattern.compile("[!<>]=|[=<>]");

    /** It splits at the first operator, unless a longer text before another is a heading, as "age<5" may be. */
    static Condition of(String option, Layout layout, Columns columns) {
        String typed = layout.option("where", option);
        List<MatchResult> operators = OPERATOR.matcher(option)
                .results()
                .filter(match -> match.start() > 0)
                .toList();
        Require.that(
                !operators.isEmpty(),
                typed + " needs the form NAME=VALUE, or one of != < <= > >= with quotes around it all");
        Function<MatchResult, String> name = match -> Names.tidy(option.substring(0, match.start()));
        MatchResult operator = operators.stream()
                .filter(match -> columns.isHeading(name.apply(match)))
                .reduce((shorter, longer) -> longer)
                .orElse(operators.get(0));
        Condition condition = new Condition(
                columns.theirs(name.apply(operator), typed),
                operator.group(),
                Names.tidy(option.substring(operator.end())),
                typed);
        Require.that(!condition.orders() || Numbers.isNumber(condition.value), typed + ": only numbers can be ordered");
        return condition;
    }

    boolean orders() {
        return !operator.equals("=") && !operator.equals("!=");
    }

    /** Whether a cell is in the order asked for. It must be a number on the same scale as the value. */
    boolean holds(String cell, Sheet sheet) {
        String heading = sheet.columns().heading(position);
        if (!Numbers.isNumber(cell)) {
            throw new IllegalArgumentException(heading + " is " + Names.quoted(cell) + ", which is not a number, so "
                    + typed + " cannot order it; to leave out such rows, "
                    + sheet.layout().advice("where", heading + "!=" + cell, "remove them"));
        }
        boolean percent = cell.endsWith("%") || (heading.contains("%") && value.endsWith("%"));
        double theirs = number(cell, percent, sheet);
        double wanted = number(value, false, sheet);
        if (wanted != 0 && percent != value.endsWith("%")) {
            throw new IllegalArgumentException(
                    typed + " and the cell " + cell + " are on different scales; give the option a percent sign"
                            + " if the cells have one, and only then");
        }
        return theirs == wanted ? operator.endsWith("=") : (theirs < wanted) == operator.startsWith("<");
    }

    private static double number(String text, boolean percent, Sheet sheet) {
        return Numbers.parse("", Numbers.isAmbiguous(text) ? sheet.numbers().resolveAnyNumber(text) : text, percent);
    }
}
