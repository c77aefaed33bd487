// The bundler turns such a file into its text.
declare module "*.md" {
  const text: string;
  export default text;
}
