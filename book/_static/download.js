// The theme's Download menu has plain links. Without this attribute, a browser shows a notebook
// or a Markdown file as raw text if the server calls it text. From disk the attribute is ignored.
addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll(".dropdown-download-buttons a")) {
    link.download = link.pathname.split("/").at(-1);
  }
});
