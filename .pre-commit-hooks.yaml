- id: lanthorn-check
  name: lanthorn check
  description: Refuses Lanthorn files that have syntax or scope errors.
  entry: lanthorn check
  language: python
  files: \.lanthorn$

- id: lanthorn-fmt
  name: lanthorn fmt
  description: Formats Lanthorn files.
  entry: lanthorn fmt
  language: python
  files: \.lanthorn$
