/** Binary STL: a title, the number of triangles, then a normal, three corners and two spare bytes each. */
export const TITLE_BYTES = 80;
export const HEADER_BYTES = 84;
export const TRIANGLE_BYTES = 50;
