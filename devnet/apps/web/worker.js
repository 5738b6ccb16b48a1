// @ts-check
// A classic worker, because LiteRT.js cannot start in a module worker. Messages wait until the modules have loaded.
const modules = Promise.all([import("./engine/calls.js"), import("./engine/downloads.js")]);

onmessage = ({ data: request }) => {
  const reply = (/** @type {object} */ message) => postMessage({ id: request.id, ...message });
  modules.then(
    ([{ answer }, files]) => answer(request, reply, files),
    (error) => reply({ error: { name: "LoadError", message: `a script did not load: ${error.message}` } }),
  );
};
