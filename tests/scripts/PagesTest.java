import static immunity.Fixtures.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import immunity.Fixtures;
import immunity.theory.PairTheory;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** Single pages, with their figures and controls. */
class PagesTest extends InBrowser {
    static List<Path> pages() {
        // The diagram and the notebooks have only still figures, and the three texts none.
        return Fixtures.files(PAGES, ".html").stream()
                .filter(page -> page.getParent().equals(PAGES) && !page.endsWith("fig1-states.html"))
                .filter(page -> !page.toString().matches(".*(summary|report|glossary).html"))
                .toList();
    }

    static Stream<Arguments> chapters() {
        return NotebooksTest.CHAPTERS.stream()
                .flatMap(name -> Stream.of(Arguments.of(name, 1024), Arguments.of(name, 390)));
    }

    @ParameterizedTest
    @MethodSource("chapters")
    void aChapterReadsAloneOnAProjectorAndAPhone(String name, int width, @TempDir Path empty) throws IOException {
        open(Files.copy(PAGES.resolve("notebooks/" + name + ".html"), empty.resolve("alone.html")), width);
        String order = (String) browser.executeScript("""
                return [...document.querySelectorAll('body > h1, body > p, pre, .shown table, figure')]
                    .filter(part => part.offsetHeight > 0)
                    .map(part => part.localName).join(' ');""");
        assertTrue(order.matches("p h1 p .*pre table .*p pre( table)* figure .*p.*"), order);
        assertTrue(number("document.querySelectorAll('.math').length") > 5);
        assertEquals(0, number("document.querySelectorAll('.math:not(:has(math)), .katex-error').length"));
        assertEquals(List.of(), browser.executeScript("""
                return [document.documentElement, ...document.querySelectorAll('body *')]
                    .filter(part => !part.closest('pre, table, svg, math, .panel') && part.clientWidth > 0
                        && part.scrollWidth > part.clientWidth + 1)
                    .map(part => part.outerHTML.slice(0, 200));"""));
        assertStillsShow();
        assertEquals(0, number("performance.getEntriesByType('resource').length"));
        assertEquals(List.of(), browser.manage().logs().get(LogType.BROWSER).getAll());
    }

    @ParameterizedTest
    @ValueSource(strings = {"index.html", "fig1-states.html", "fig5-protection.html"})
    void withoutPlotlyTheStillFiguresShow(String name, @TempDir Path empty) throws IOException {
        open(Files.copy(PAGES.resolve(name), empty.resolve(name)), 1024);
        assertStillsShow();
        assertEquals(
                List.of(),
                browser.manage().logs().get(LogType.BROWSER).getAll().stream()
                        .filter(entry -> !entry.getMessage().contains("plotly.js"))
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyTraceIsDrawn(Path page) {
        open(page, 1280);
        assertTrue(number("document.querySelectorAll('.plot').length") > 0);
        assertEquals(List.of(), browser.executeScript("""
                const isDrawn = trace => trace.querySelector('path[d]:not([d=""]), text');
                return [...document.querySelectorAll('.plot')]
                    .filter(plot => !plot.data?.length
                        || [...plot.querySelectorAll('.scatterlayer .trace')].filter(isDrawn).length
                            !== plot.data.length)
                    .map(plot => plot.id);"""));
        assertEquals(
                0, number("performance.getEntriesByType('resource').filter(r => !r.name.startsWith('file:')).length"));
        assertEquals(List.of(), browser.manage().logs().get(LogType.BROWSER).getAll());
    }

    /** The expected values are from household-hsar.csv in the reference tables. */
    @Test
    void theSlidersRedrawTheCurve() {
        open(PAGES.resolve("index.html"), 1280);
        List<WebElement> sliders = browser.findElements(By.cssSelector("#sliders1 input"));
        WebElement curve =
                browser.findElements(By.cssSelector("#plot1 path.js-line")).get(1);
        String before = curve.getDomAttribute("d");

        sliders.get(0).sendKeys(Keys.ARROW_RIGHT);
        assertEquals(1 - 0.315416075369 / 0.514016751493, number("plot1.data[1].y[50]"), 1e-6);
        sliders.get(0).sendKeys(Keys.END, Keys.ARROW_LEFT);
        sliders.get(1).sendKeys(Keys.HOME, Keys.ARROW_RIGHT);
        assertEquals(1 - 0.734842704538 / 0.869727894596, number("plot1.data[1].y[50]"), 1e-6);

        assertContains(
                browser.findElement(By.id("sliders1")).getText(),
                "k: 32",
                "size: 3",
                "87% of contacts",
                "looks 16% effective");
        sliders.get(0).sendKeys(Keys.HOME, Keys.ARROW_RIGHT.toString().repeat(7));
        sliders.get(1).sendKeys(Keys.END);
        browser.findElements(By.cssSelector(".sliders select option")).get(1).click();
        assertEquals(0.35352533, number("plot1.data[1].y[50]"), 1e-4, "contacts, from designs.csv");
        assertContains(
                browser.findElement(By.cssSelector(".sliders option:checked")).getText(), "housemates");
        assertNotEquals(
                before,
                browser.findElements(By.cssSelector("#plot1 path.js-line"))
                        .get(1)
                        .getDomAttribute("d"));
    }

    @Test
    void thePeopleTheControlsAndTheResultShareTheFirstScreenAndAnswerTheKeyboard() {
        open(PAGES.resolve("index.html"), 1024);
        assertPeopleShow(PairTheory.of(Fixtures.SETTING.withK(16)).effectiveness(0.6));
        new Actions(browser)
                .sendKeys(Keys.TAB, Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.TAB, Keys.END)
                .perform();
        assertContains(browser.findElement(By.id("crowd-controls")).getText(), "v: 80%", "k = 64");
        assertPeopleShow(PairTheory.of(Fixtures.SETTING.withK(64)).effectiveness(0.8));
        new Actions(browser).sendKeys(Keys.TAB, Keys.ARROW_RIGHT).perform();
        assertPeopleShow(0.8);
        // An all-or-nothing vaccine blocks nothing in those who are infected.
        assertEquals(0, number("document.querySelectorAll('.crowd svg:has([href$=ill]) [href$=blocked]').length"));
        assertEquals(List.of(), browser.manage().logs().get(LogType.BROWSER).getAll());
    }

    @ParameterizedTest
    @CsvSource({"1366, 650", "1280, 600", "768, 1024"})
    void thePeopleMakeRoomForTheControls(int width, int height) {
        open(PAGES.resolve("index.html"), width, height);
        assertTrue(number("document.querySelector('#crowd-controls output').getBoundingClientRect().bottom") <= height);
    }

    @ParameterizedTest
    @ValueSource(ints = {1024, 390})
    void anAnswerStaysFoldedUntilItIsAskedFor(int width) {
        open(PAGES.resolve("notebooks/1-leaky.html"), width);
        assertTrue(number("document.documentElement.scrollWidth") <= width);
        WebElement answer = browser.findElements(By.tagName("details")).get(1);
        assertEquals("Answer", answer.getText());
        answer.findElement(By.tagName("summary")).sendKeys(Keys.ENTER);
        assertContains(answer.getText(), "54% effective");
    }

    @ParameterizedTest
    @ValueSource(ints = {360, 1024, 1920})
    void thePageFitsAPhoneAndAProjector(int width) {
        open(PAGES.resolve("index.html"), width);
        assertTrue(number("document.documentElement.scrollWidth") <= width);
        assertTrue(number("Math.min(...[...document.querySelectorAll('.plot')].map(plot => plot.offsetWidth))") >= 220);
    }

    @Test
    void aLegendEntryHidesItsTraces() {
        open(PAGES.resolve("fig3-pairs.html"), 1280);
        double all = number("document.querySelectorAll('.scatterlayer .trace').length");
        browser.findElement(By.cssSelector(".legend button")).click();
        // One trace is the line V_E = v, and the six pressures share the rest.
        assertEquals(1 + (all - 1) * 5 / 6, number("document.querySelectorAll('.scatterlayer .trace').length"));
    }

    @Test
    void usersNamesStayText(@TempDir Path out) {
        String name = "</script><b>x\\";
        Path curves =
                Fixtures.write(out, "mine.csv", "immunity,outcome,day,protection\n" + name + ",acquisition,0,0.5\n");
        Run.calibrated(out, curves, "--quick");
        Run.ok(new ResultantProtection(), out, "--parameters", out.resolve("multipliers.csv"), "--quick");
        for (String page : List.of("calibration.html", "fig5-protection.html")) {
            everyTraceIsDrawn(out.resolve(page));
            assertContains(browser.findElement(By.tagName("body")).getText(), name);
            assertEquals(0, number("document.querySelectorAll('b').length"));
        }
    }

    /** The result is that of the people who are drawn, and the infected differ from the rest in shape. */
    private static void assertPeopleShow(double exact) {
        long[] infected = new long[2];
        for (int group = 0; group < 2; group++) {
            WebElement section =
                    browser.findElements(By.cssSelector(".crowd section")).get(group);
            infected[group] = section.findElements(By.cssSelector("svg:has([href$=ill]) [href$=through]"))
                    .size();
            assertEquals(
                    100 - infected[group],
                    section.findElements(By.cssSelector("[href$=well]")).size());
            assertContains(section.getText(), infected[group] + " of 100 infected");
        }
        assertContains(
                browser.findElement(By.cssSelector("#crowd-controls output")).getText(),
                "1 − " + infected[1] + "/" + infected[0] + " = " + Math.round(100 - 100.0 * infected[1] / infected[0]),
                "is " + Math.round(100 * exact) + "%");
        assertEquals(0, number("scrollY"));
        for (WebElement part : browser.findElements(By.cssSelector(".crowd, #crowd-controls :is(input, output)"))) {
            Rectangle box = part.getRect();
            // A browser's own bars take some of the screen's 768 pixels.
            assertTrue(box.height > 0 && box.y + box.height <= 650 && box.x + box.width <= 1024, part::getText);
        }
    }

    /** Every panel lies within the window, and the last has ink on the screen. */
    private static void assertStillsShow() throws IOException {
        List<WebElement> stills = browser.findElements(By.className("still")).stream()
                .filter(WebElement::isDisplayed)
                .toList();
        for (WebElement still : stills) {
            Rectangle box = still.findElement(By.xpath("..")).getRect();
            assertTrue(box.width >= 250 && box.x + box.width <= number("innerWidth"), () -> box.x + " + " + box.width);
        }
        BufferedImage shot = ImageIO.read(
                new ByteArrayInputStream(stills.get(stills.size() - 1).getScreenshotAs(OutputType.BYTES)));
        int[] pixels = shot.getRGB(0, 0, shot.getWidth(), shot.getHeight(), null, 0, shot.getWidth());
        assertTrue(IntStream.of(pixels).filter(pixel -> pixel != -1).count() > pixels.length / 50);
    }
}
