package dev.sluice.system.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.Http;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Real Chromium, driven by what a person sees: labels, buttons and text. Each step waits until it can be taken. */
final class Browser implements AutoCloseable {
    private static Browser shared;

    private final ChromeDriver driver;
    private int clicks;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
        screen(1100, "light");
    }

    /** One for all tests, at desk width. */
    static synchronized Browser shared() {
        if (shared == null) {
            shared = new Browser();
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        shared.screen(1100, "light");
        shared.timeZone("");
        return shared;
    }

    /** Opens an address with nobody signed in. */
    void visit(String url) {
        driver.get(URI.create(url).resolve("/console/icon.svg").toString());
        driver.executeScript("sessionStorage.clear()");
        driver.get(url);
    }

    void signIn(String gateway, String key) {
        visit(gateway + "/");
        click("I have a key");
        type("API key", key + Keys.ENTER);
        loses("I have a key");
        clicks = 0;
    }

    /** Since the last sign-in by key. */
    int clicks() {
        return clicks;
    }

    void reload() {
        driver.navigate().refresh();
    }

    void back() {
        driver.navigate().back();
    }

    void go(String tab, String scope) {
        driver.executeScript("location.hash = arguments[0]", "/" + tab + "/" + Http.encode(scope));
    }

    void screen(int width, String scheme) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", width < 600));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    }

    void click(String name) {
        // While a dialog is open, nothing else can be clicked.
        String within = "(//dialog | //body[not(dialog)])";
        step(() -> centered(find(
                        within
                                + "//*[self::button or self::a or self::summary][normalize-space()='%1$s' or @aria-label='%1$s'] | "
                                + within
                                + "//input[@type='checkbox' or @type='radio'][../span='%1$s' or @aria-label='%1$s']",
                        name))
                .click());
        clicks++;
    }

    void type(String label, String text) {
        step(() -> {
            control(label).clear();
            control(label).sendKeys(text);
        });
    }

    void choose(String label, String option) {
        step(() -> control(label)
                .findElement(By.xpath("option[starts-with(., '" + option + "')]"))
                .click());
    }

    void give(Path file) {
        step(() -> driver.findElement(By.cssSelector("input[type=file]")).sendKeys(file.toString()));
    }

    /** Drags a slider's handle, which must be at {@code from} of its width, to {@code to}. */
    void drag(String label, double from, double to) {
        step(() -> {
            WebElement slider = control(label);
            int width = slider.getSize().getWidth();
            new Actions(driver)
                    .moveToElement(slider, (int) (width * (from - 0.5)), 0)
                    .clickAndHold()
                    .moveByOffset((int) (width * (to - from)), 0)
                    .release()
                    .perform();
        });
    }

    String value(String label) {
        return control(label).getDomProperty("value");
    }

    /** What axe finds wrong with the page's accessibility. */
    Object accessibilityFindings() {
        driver.executeScript("if (!window.axe) {" + ConsoleTools.axe() + "\n}");
        return driver.executeAsyncScript("""
                axe.run({iframes: false}).then(found => arguments[0](found.violations.map(
                    each => each.id + ': ' + each.nodes.map(node => node.html.slice(0, 150) + ' ' + node.failureSummary))))
                """);
    }

    /** Waits until the page shows all these, and gives its text. */
    String sees(String... texts) {
        step(() -> assertThat(text()).contains(texts).doesNotContain("Loading…"));
        return text();
    }

    void loses(String text) {
        step(() -> assertThat(text()).doesNotContain(text, "Loading…"));
    }

    /** Runs a script in the page's one frame, as the driver may though the frame's own scripts may not. */
    Object runInFrame(String script) {
        step(() -> driver.switchTo().frame(driver.findElement(By.tagName("iframe"))));
        try {
            return driver.executeScript(script);
        } finally {
            driver.switchTo().defaultContent();
        }
    }

    /** Photographs the page, and checks that it fits the screen and is accessible. */
    void looksRight(String name, int width) throws IOException {
        photograph(name);
        assertThat(run("return document.documentElement.scrollWidth"))
                .as(name)
                .matches(scrolled -> (Long) scrolled <= width);
        assertThat(accessibilityFindings()).as(name).isEqualTo(List.of());
    }

    Object run(String script) {
        return driver.executeScript(script);
    }

    /** Errors of scripts and of the security policy since the last call. A refused request is neither. */
    List<String> errors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .filter(entry -> entry.getLevel().getName().equals("SEVERE"))
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("Failed to load resource"))
                .toList();
    }

    /** Keeps a picture in {@code target/screenshots}, for people to look at. */
    void photograph(String name) throws IOException {
        Object whole = driver.executeScript("""
                scrollTo(0, 0);
                const height = document.querySelector('dialog') ? innerHeight : Math.min(2400, document.documentElement.scrollHeight);
                return {x: 0, y: 0, width: innerWidth, height, scale: 1}
                """);
        Object picture = driver.executeCdpCommand(
                        "Page.captureScreenshot", Map.of("clip", whole, "captureBeyondViewport", true))
                .get("data");
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
                Base64.getDecoder().decode((String) picture));
    }

    void timeZone(String zone) {
        driver.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", zone));
    }

    private String text() {
        return driver.findElement(By.tagName("body")).getText();
    }

    /** Out from under the bar at the foot of the settings page. */
    private WebElement centered(WebElement element) {
        driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
        return element;
    }

    private WebElement control(String label) {
        return find(
                "//label[span='%1$s']/*[self::input or self::select or self::textarea] | //*[self::input or self::select][@aria-label='%1$s']",
                label);
    }

    private WebElement find(String path, String text) {
        return driver.findElements(By.xpath(path.formatted(text))).stream()
                .filter(WebElement::isDisplayed)
                .findFirst()
                .orElseThrow(() -> new AssertionError("no \"%s\" is shown in:%n%s".formatted(text, text())));
    }

    private static void step(Runnable step) {
        Eventually.patiently()
                .atMost(Duration.ofSeconds(60))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step::run);
    }

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
