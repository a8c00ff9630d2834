/** Rewrites the library's names in a message as the flags that set them. What is in quotation marks is the user's own. */
export function withFlagNames(message: string): string {
  return message.replace(/"[^"]*"|\b(dof|max|refit)(U|W|Order|Every)\b/g, (whole, head?: string, tail?: string) =>
    tail ? `--${head}-${tail.toLowerCase()}` : whole,
  );
}

export function messageOf(error: unknown): string {
  return withFlagNames(error instanceof Error ? error.message : String(error));
}
