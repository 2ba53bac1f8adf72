package examples

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"icconv/internal/testenv"
)

// apacheConfig serves the folder in which the server starts. As root it needs another user, and otherwise ignores that.
const apacheConfig = `
LoadModule mpm_prefork_module /usr/lib/apache2/modules/mod_mpm_prefork.so
LoadModule authz_core_module /usr/lib/apache2/modules/mod_authz_core.so
LoadModule imagemap_module /usr/lib/apache2/modules/mod_imagemap.so
ServerName localhost
User nobody
Group nogroup
PidFile pid
ErrorLog errors
DocumentRoot .
SetHandler imap-file
`

func TestApacheFollowsTheServerSideMap(t *testing.T) {
	m := newMachine(t)
	apache := testenv.Program(t, "/usr/sbin/apache2")
	m.write("site.dot", `graph { URL="home.html"; dpi=72; a [pos="0,100", URL="a b.html"]; b [pos="100,0", shape=box, URL="b.html"] }`)
	m.run("neato", "-n", "-Timap", "site.dot", "-o", "site.map")
	if err := os.Chmod(filepath.Dir(m.folder), 0o755); err != nil {
		t.Fatal(err)
	}
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address := free.Addr().String()
	free.Close()
	m.write("apache.conf", "Listen "+address+apacheConfig)
	server := exec.Command(apache, "-X", "-d", m.folder, "-f", "apache.conf")
	server.Stderr = os.Stderr
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	defer server.Wait()
	defer server.Process.Kill()

	// The one process of the server takes one connection at a time.
	client := &http.Transport{DisableKeepAlives: true}
	for click, want := range map[string]string{"30,22": "a%20b.html", "130,122": "b.html", "130,22": "home.html", "7,7": "home.html"} {
		request, _ := http.NewRequest(http.MethodGet, fmt.Sprintf("http://%s/site.map?%s", address, click), nil)
		response, err := client.RoundTrip(request)
		for tries := 0; err != nil && tries < 200; tries++ {
			time.Sleep(50 * time.Millisecond)
			response, err = client.RoundTrip(request)
		}
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
		if got := response.Header.Get("Location"); !strings.HasSuffix(got, "/"+want) {
			t.Errorf("a click at %s gives %s and leads to %q, want %s", click, response.Status, got, want)
		}
	}
}
