// Shows any failure in the status line. It is plain old JavaScript, so that it runs where the other scripts cannot.
(function () {
  function fail(reason) {
    document.getElementById("status").textContent = "Failed: " + reason;
  }
  // A script that does not load fires an error that does not bubble, and has no message.
  addEventListener("error", function (event) {
    fail(event.message || "a script did not load. Reload the page, or try a newer browser.");
  }, true);
  addEventListener("unhandledrejection", function (event) {
    fail(event.reason && event.reason.message || event.reason);
  });
  if (!("noModule" in document.createElement("script")) || !window.WebAssembly) {
    fail("this browser lacks JavaScript modules or WebAssembly. Try a newer one.");
  }
})();
