title: fdoc
author: the fdoc developers
copyright: "2026"
only_build_toc_files: true
# only_build_toc_files misses hidden folders, and would run the notebooks inside .venv.
exclude_patterns: [".*", "_build"]

execute:
  execute_notebooks: force
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx-mathjax-offline
  local_extensions:
    fdoc_launch: book/_ext
    fdoc_punctuation: book/_ext
    fdoc_search: book/_ext
    fdoc_site: book/_ext
    fdoc_source: book/_ext
  config:
    html_title: fdoc
    html_static_path: [book/_static]
    html_context: {default_mode: auto}
    html_css_files: [book.css, source.css, print.css]
    html_js_files: [scrolling.js, target.js, print.js, download.js]
    html_theme_options:
      navbar_persistent: [] # or the search bar shows twice
      back_to_top_button: false # it would cover sliders on a phone, and text in print
      use_download_button: true
      home_page_in_toc: true
      show_toc_level: 2
    myst_heading_anchors: 3
    myst_heading_slug_func: fdoc_anchors.as_in_jupyterlab # one spelling for the site and JupyterLab
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_merge_streams: true
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    # Show a widget's HTML fallback, which book.js brings to life.
    nb_mime_priority_overrides: [[html, application/vnd.jupyter.widget-view+json, null]]
    copybutton_exclude: ".gp, .go, .viewcode-back" # prompts, output, and links in the source
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_param: false
    nitpick_ignore: [[py:exc, RuntimeError]]
