package org.ballast.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.support.ui.WebDriverWait;

/** Headless Chromium. Pages are redrawn at any moment, so every step finds its element anew and waits for it. */
final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final ChromeDriver driver;
    private final Path downloads;

    /** Naming both programs keeps Selenium from downloading its own. */
    Browser(Path profile) {
        var options = new ChromeOptions()
                .setBinary(Programs.require("chromium", "chromium-browser", "google-chrome")
                        .toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1500,1000",
                        "--user-data-dir=" + profile);
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Programs.require("chromedriver").toFile())
                        .build(),
                options);
        downloads = profile.resolve("downloads");
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", downloads.toString()));
    }

    void open(String url) {
        driver.get(url);
    }

    void width(int pixels) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", pixels, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    }

    String url() {
        return driver.getCurrentUrl();
    }

    Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    /** The texts of the elements that match now. */
    List<String> texts(String selector) {
        return ((List<?>) run(
                        "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)", selector))
                .stream().map(String::valueOf).toList();
    }

    String text(String selector) {
        return until(selector, texts -> !texts.isEmpty()).get(0);
    }

    /** A figure as the pages write it. */
    double figure(String selector) {
        return parse(text(selector));
    }

    static double parse(String figure) {
        return Double.parseDouble(figure.replace(",", "").replace('−', '-'));
    }

    List<String> until(String selector, Predicate<List<String>> test) {
        return await(selector, () -> Optional.of(texts(selector)).filter(test).orElse(null));
    }

    void see(String selector, String text) {
        until(selector, texts -> texts.stream().anyMatch(each -> each.contains(text)));
    }

    void click(String selector) {
        act(selector, WebElement::click);
    }

    void type(String selector, String text) {
        act(selector, element -> element.sendKeys(text));
    }

    /** Presses keys on whatever has the focus. */
    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    boolean isFocused(String selector) {
        return run("return document.activeElement.matches(arguments[0])", selector)
                .equals(true);
    }

    /** Presses Tab until an element has the focus. */
    void tabTo(String selector) {
        text(selector);
        for (int presses = 0; !isFocused(selector); presses++) {
            assertThat(presses).as("presses of Tab on the way to " + selector).isLessThan(150);
            press(Keys.TAB);
        }
    }

    /** Drags to the right from the middle of an element. */
    void drag(String selector, int pixels) {
        act(
                selector,
                element -> new Actions(driver)
                        .clickAndHold(element)
                        .moveByOffset(pixels, 0)
                        .release()
                        .perform());
    }

    /** The lines of a file, once it has been downloaded. */
    List<String> downloaded(String name) throws IOException {
        Path file = await(
                name,
                () -> Optional.of(downloads.resolve(name))
                        .filter(path -> path.toFile().length() > 0)
                        .orElse(null));
        List<String> lines = Files.readAllLines(file);
        Files.delete(file);
        return lines;
    }

    /** The rows of the tables that match, each as its cells with a bar between them. */
    List<String> rows(String selector) {
        text(selector + " td");
        return ((List<?>) run(
                        "return [...document.querySelectorAll(arguments[0] + ' tr:has(td)')]"
                                + ".map(row => [...row.cells].map(cell => cell.textContent).join('|'))",
                        selector))
                .stream().map(String::valueOf).toList();
    }

    private void act(String selector, Consumer<WebElement> action) {
        await(selector, () -> {
            action.accept(driver.findElement(By.cssSelector(selector)));
            return true;
        });
    }

    private <T> T await(String selector, Supplier<T> attempt) {
        return new WebDriverWait(driver, PATIENCE, Duration.ofMillis(100))
                .ignoring(StaleElementReferenceException.class)
                .withMessage(
                        () -> selector + " at " + url() + ", which shows " + texts("body") + " and logged " + errors())
                .until(unused -> attempt.get());
    }

    /** The console's errors and warnings since the last call. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
