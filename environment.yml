# Conda supplies Python, and pip the pinned versions that `make setup` installs.
# Binder builds from this file too, and needs one Python version, not a range.
name: paper-lib
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - charset-normalizer>=3.3
      - ipykernel>=6.17.1
      - ipython>=7.34
      - ipywidgets>=7.7.1
      - jupyter-client>=7.4.9
      - jupytext>=1.16
      - lazy-loader>=0.4
      - llvmlite>=0.44
      - markdown-it-py>=3.0
      - matplotlib>=3.9
      - mdit-py-plugins>=0.4
      - nbclient>=0.10
      - networkx>=3.2
      - numba>=0.61
      - numpy>=2.0
      - openpyxl>=3.1
      - pandas>=2.2.2
      - papermill>=2.6
      - pillow>=10.0
      - python-calamine>=0.4
      - scipy>=1.13
      - tqdm>=4.66
      - xlrd>=2.0.1
      - distributed>=2025.1
      - hatchling>=1.27
      - jupyterlab>=4.2
      - nbval>=0.11
      - playwright>=1.48
      - psutil>=6.1
      - pypdfium2>=5.0
      - pytest>=8.2
      - pytest-xdist>=3.8
      - pyyaml>=6.0.2
      - mypy>=2.5
      - ruff>=0.17.8
      - -e .
