package reports_test

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/bytesmith-fuzz/bytesmith/reports"
)

// A browser is a tab of a headless Chromium that stays off the network.
type browser struct{ tab context.Context }

func newBrowser(t *testing.T) browser {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path == "" {
			path, _ = exec.LookPath(name)
		}
	}
	if path == "" {
		t.Skip("the page is not tested in a browser: chromium is not on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // as root it does not start otherwise
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	tab, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	check(t, chromedp.Do(tab))
	return browser{tab}
}

// open shows a page that has been moved away from its directory.
func (b browser) open(t *testing.T, page []byte, fragment string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "index.html")
	check(t, os.WriteFile(path, page, 0o644))
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), Fragment: fragment}
	b.do(t, chromedp.Navigate(address.String()))
}

func (b browser) do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	check(t, chromedp.Do(b.tab, steps...))
}

// want evaluates an expression, in which all(selector) lists the elements that can be seen.
func (b browser) want(t *testing.T, expression, want string) {
	t.Helper()
	const all = `const all = (s) => [...document.querySelectorAll(s)].filter((e) => e.checkVisibility());`
	got, err := chromedp.Run(b.tab, chromedp.Evaluate[string]("{"+all+"String("+expression+")}"))
	check(t, err)
	equal(t, expression, got, want)
}

func TestPage(t *testing.T) {
	b, r := newBrowser(t), conformance()
	r.Timeline = []reports.Point{{Seconds: 1, Signals: 10}, {Seconds: 4, Signals: 40, Findings: 2}}
	page := render(t, r, "index.html")
	const cards = `all(".finding").map((e) => e.parentNode.id)`
	texts := func(selector string) string { return `all("` + selector + `").map((e) => e.innerText)` }

	t.Run("it opens with the verdict and the new finding", func(t *testing.T) {
		b.open(t, page, "")
		b.want(t, `all("h1")[0].textContent`, "FAIL 1 new finding, 1 known")
		b.want(t, cards, "f-toy-exec-and,f-toy-invalid-magic")
		b.want(t, texts(".side mark"), "96,end of line")
		b.want(t, texts(".code .blamed td"), "and ← here")
		b.want(t, texts(".hex mark"), "07")
		b.want(t, `new Set(all(".hex").map((e) => getComputedStyle(e).color)).size`, "3")
		b.want(t, texts(".command pre"), "bytesmith replay out/findings/toy-exec-and -- './my vm' '{}'")
		b.want(t, `atob(all("[download]")[0].href.split(",")[1])`, "TOY\x05\x01\x09\x07\x02\x00")
		b.want(t, `all("polyline")[0].getAttribute("points")`, "0,100 25.00,75.00 100.00,0.00")
		b.want(t, texts(".reach > .names code"), "toy.size,call")
		b.want(t, texts("#areas th[scope=row]"), "toy,exec,invalid")
		b.want(t, `performance.getEntriesByType("resource").length`, "0")
	})
	t.Run("the lines in which two programs differ can be read", func(t *testing.T) {
		r := conformance()
		for f := range r.Causes() {
			f.Contrast = &reports.Contrast{Lines: []reports.ContrastLine{
				{Text: "and", Only: reports.OnlyFailing}, {Text: "push 96", Only: reports.OnlyPassing},
			}}
		}
		b.open(t, render(t, r, "index.html"), "")
		b.want(t, texts("pre mark"), "and,push 96")
		b.want(t, `all("mark").some((e) => getComputedStyle(e).backgroundColor == "rgba(0, 0, 0, 0)")`, "false")
	})
	t.Run("the keyboard filters and opens findings", func(t *testing.T) {
		b.open(t, page, "")
		// KeyEvent would type the slash even though the page takes the key.
		_, err := chromedp.Call(b.tab, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "/", Text: "/"})
		check(t, err)
		b.do(t, chromedp.KeyEvent("SIGNATURE"))
		b.want(t, cards, "f-toy-invalid-magic")
		b.do(t, chromedp.KeyEvent("\t\t\t\r"))
		b.want(t, texts(".why dd")+"[1]", "Header")
		b.do(t, chromedp.Focus("[name=status]"), chromedp.KeyEvent("n"))
		b.want(t, texts(".finding, #shown"), "nothing matches")
	})
	t.Run("it is light or dark as the system is", func(t *testing.T) {
		b.open(t, page, "")
		for scheme, light := range map[string]string{"light": "true", "dark": "false"} {
			_, err := chromedp.Call(b.tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
				Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
			})
			check(t, err)
			b.want(t, `getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] > 128`, light)
		}
	})
	t.Run("hostile text makes no element, and fits a narrow screen", func(t *testing.T) {
		b.do(t, chromedp.EmulateViewport(340, 700))
		comparison := reports.Compare(runs(conformance(), hostileReport()))
		for _, page := range [][]byte{page, render(t, hostileReport(), "index.html"), []byte(read(t, written(t, comparison), "index.html"))} {
			b.open(t, page, "")
			b.want(t, `document.querySelectorAll("#planted, img, script").length`, "1")
			b.want(t, `(document.querySelectorAll("details").forEach((e) => (e.open = true)), document.documentElement.scrollWidth <= innerWidth)`, "true")
		}
	})
	t.Run("hostile text makes no element in a finding that is built later", func(t *testing.T) {
		r := failures(100)
		r.Findings = append(r.Findings, hostileReport().Findings[1])
		b.open(t, render(t, r, "index.html"), "f-b")
		b.want(t, `all("#f-b .why")[0].innerText.includes("<img src=x id=planted>")`, "true")
		b.want(t, `document.querySelectorAll("#planted, img").length`, "0")
	})
	t.Run("10,000 findings come a hundred at a time", func(t *testing.T) {
		b.open(t, render(t, failures(10_000), "index.html"), "f-toy-9000")
		b.want(t, cards+".length", "101")
		b.want(t, `document.querySelectorAll(".finding").length`, "101") // no others are built
		b.want(t, `document.activeElement.closest(".slot").id`, "f-toy-9000")
		b.do(t, chromedp.Focus("#more"), chromedp.KeyEvent("\r"))
		b.want(t, texts("#shown"), "200 of 10,000 shown")
		b.do(t, chromedp.Focus("#search"), chromedp.KeyEvent("op9999"))
		b.want(t, cards, "f-toy-9999")
	})
}
