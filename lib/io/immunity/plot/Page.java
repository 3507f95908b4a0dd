package immunity.plot;

import static immunity.plot.internal.Html.escape;

import immunity.model.Setting;
import immunity.plot.internal.Html;
import immunity.plot.internal.Prose;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A web page that works offline. Its figures are interactive if {@link #PLOTLY_FILE} is beside it, and else still. */
public final class Page {
    /** The name under which pages look for plotly.js. */
    public static final String PLOTLY_FILE = "plotly.js";

    private static final String PLOTLY_RESOURCE = "/META-INF/resources/webjars/plotly.js-dist/2.35.3/plotly.js";

    /**
     * A control that picks one of several options.
     *
     * @param start the position of the option that is picked at first
     * @param ordered whether the options lie on a scale; if not, they are offered as a list, or two as a switch
     */
    public record Slider(String label, List<String> options, int start, boolean ordered) {
        /** A slider along a scale. */
        public Slider(String label, List<String> options, int start) {
            this(label, options, start, true);
        }
    }

    /** What an explorer shows for one position of its sliders: a sentence, and the function to draw. */
    public record Frame(String readout, DoubleUnaryOperator curve) {}

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private int plots;

    public Page(String title) {
        this.title = title;
    }

    /** The bundled plotly.js. */
    public static byte[] plotly() {
        return Html.bytes(Page.class, PLOTLY_RESOURCE);
    }

    /** Adds a heading of level 1 or 2. One that says "Two words" has the address {@code #two-words}. */
    public Page heading(int level, String text) {
        return add("%s\n", Html.anchored("<h" + level + ">" + escape(text) + "</h" + level + ">"));
    }

    /** Adds Markdown, with equations between dollar signs. It must not hold a user's words. */
    public Page prose(String markdown) {
        return add("%s", Prose.html(markdown));
    }

    /** Adds a figure, with one plot per panel in a grid that narrows with the window. */
    public Page figure(Figure figure) {
        StringBuilder scripts = new StringBuilder();
        body.append(FigureMarkup.of(List.of(figure), panel -> {
            // A diagram has nothing to zoom or hover on.
            if (panel.isBare()) {
                return "";
            }
            String id = "plot" + ++plots;
            scripts.append(Plotly.script(figure, panel, id));
            return "<h4>" + escape(panel.title()) + "</h4><div class=\"plot\" id=\"" + id + "\" style=\"height:"
                    + figure.panelHeight() + "px\"></div>";
        }));
        // The scripts come after the whole grid, so that each plot finds its final width.
        return add("%s", scripts);
    }

    /**
     * Adds sliders that redraw the last series of the panel added last. A frame is asked for by the position of each.
     * Every frame is computed here; the page only looks them up.
     */
    public Page sliders(Panel panel, List<Slider> sliders, Function<List<Integer>, Frame> frameAt) {
        double[] x = panel.series().get(panel.series().size() - 1).x();
        return controls("sliders" + plots, "", sliders, "showCurve('plot" + plots + "')", at -> {
            Frame frame = frameAt.apply(at);
            return "readout:" + Scatter.quote(frame.readout) + ",y:"
                    + Scatter.array(DoubleStream.of(x).map(frame.curve).toArray());
        });
    }

    /**
     * Adds a hundred unvaccinated and a hundred vaccinated contacts, each with the attempts that they met, and controls
     * for the vaccine and the exposure. A page can have one such study.
     */
    public Page people(Setting setting, long seed) {
        Crowd crowd = new Crowd(setting, seed);
        add("%s", Html.resource("/immunity/plot/crowd.html"));
        return controls("crowd-controls", " always", crowd.controls(), "showPeople", crowd::frame);
    }

    public String html() {
        return Html.page(
                title,
                "<script src=\"" + PLOTLY_FILE + "\"></script>\n<script>" + Html.resource("/immunity/plot/page.js")
                        + "</script>",
                body.toString());
    }

    /** Adds controls, and a frame for each of their positions, which the JavaScript function {@code show} is given. */
    private Page controls(
            String id, String style, List<Slider> sliders, String show, Function<List<Integer>, String> properties) {
        List<List<Integer>> positions = List.of(List.of());
        for (Slider slider : sliders) {
            positions = positions.stream()
                    .flatMap(before -> IntStream.range(0, slider.options.size())
                            .mapToObj(i ->
                                    Stream.concat(before.stream(), Stream.of(i)).toList()))
                    .toList();
        }
        StringJoiner frames = new StringJoiner(",\n", "[", "]");
        for (List<Integer> at : positions) {
            frames.add(IntStream.range(0, at.size())
                    .mapToObj(i -> Scatter.quote(sliders.get(i).options.get(at.get(i))))
                    .collect(Collectors.joining(",", "{options:[", "]," + properties.apply(at) + "}")));
        }
        add("<div class=\"sliders%s\" id=\"%s\">\n", style, id);
        sliders.forEach(slider -> control(id, slider));
        return add("<output></output>\n</div>\n<script>connectSliders('%s', %s, %s);</script>\n", id, show, frames);
    }

    private void control(String id, Slider slider) {
        String label = escape(slider.label);
        if (slider.ordered) {
            add(
                    "<label><span>%s: <b></b></span><input type=\"range\" min=\"0\" max=\"%s\" value=\"%s\"></label>\n",
                    label, slider.options.size() - 1, slider.start);
        } else if (slider.options.size() == 2) {
            add("<fieldset><legend>%s</legend>", label);
            String radio = "<label><input type=\"radio\" name=\"%s %s\" value=\"%s\"%s> %s</label>";
            for (int i = 0; i < 2; i++) {
                add(radio, id, label, i, i == slider.start ? " checked" : "", escape(slider.options.get(i)));
            }
            add("</fieldset>\n");
        } else {
            add("<label><span>%s</span><select>", label);
            for (int i = 0; i < slider.options.size(); i++) {
                add(
                        "<option value=\"%s\"%s>%s</option>",
                        i, i == slider.start ? " selected" : "", escape(slider.options.get(i)));
            }
            add("</select></label>\n");
        }
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private Page add(String template, Object... values) {
        body.append(String.format(Locale.ROOT, template, values));
        return this;
    }
}
